'use strict';

/** @param {string} name */
const colourOf = (name) =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** @param {number} seconds */
function clockText(seconds) {
  const hundredths = Math.round(100 * seconds);
  const minutes = Math.floor(hundredths / 6000);
  const padded = (/** @type {number} */ number) => `${number < 10 ? '0' : ''}${number}`;
  const start = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${padded(minutes % 60)}`;
  return `${start}:${padded((hundredths % 6000) / 100)}`;
}

/** @param {number} seconds */
function tickStep(seconds) {
  const steps = [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600];
  return steps.find((step) => seconds / step <= 6) || 7200;
}

/**
 * Draws the faults, cuts and limits under the lines.
 * @param {Plot} plot
 * @param {Timeline} timeline
 */
function marksOf(plot, timeline) {
  return {
    id: 'marks',
    /** @param {Chart} chart */
    beforeDatasetsDraw({ ctx, chartArea: area, scales: { x, y } }) {
      ctx.save();
      ctx.globalAlpha = 0.14;
      ctx.fillStyle = colourOf(plot.faultTone);
      for (const span of plot.faults) {
        const [left, right] = span.map((seconds) => x.getPixelForValue(seconds));
        ctx.fillRect(left, area.top, Math.max(2, right - left), area.height);
      }
      ctx.globalAlpha = 0.7;
      ctx.fillStyle = colourOf('faint');
      // Where cuts are many, whole lines would hide the plot.
      const height = timeline.cuts.length > 30 ? 6 : area.height;
      for (const cut of timeline.cuts) ctx.fillRect(x.getPixelForValue(cut), area.top, 1, height);
      ctx.strokeStyle = colourOf(plot.faultTone);
      ctx.setLineDash([5, 4]);
      for (const limit of plot.limits) {
        ctx.beginPath();
        ctx.moveTo(area.left, y.getPixelForValue(limit));
        ctx.lineTo(area.right, y.getPixelForValue(limit));
        ctx.stroke();
      }
      ctx.restore();
    },
  };
}

/** @param {Plot} plot */
function datasetsOf(plot) {
  const colours = [colourOf('accent'), '#d9771c', '#1d9c8c', '#a45ad1', '#c9508b', '#8a9a1c'];
  let used = 0;
  return plot.series.map(({ name, isBefore, points }) => {
    const colour = isBefore ? colourOf('before') : colours[used++ % colours.length];
    const isGap = (/** @type {number} */ i) => !points[i] || points[i][1] === null;
    return {
      label: name,
      clip: 4,
      order: isBefore && !plot.bars.length ? 1 : 0,
      data: points.map(([x, y]) => (plot.bars.length ? y : { x, y })),
      borderColor: colour,
      backgroundColor: colour,
      borderWidth: plot.bars.length ? 0 : 1.5,
      pointRadius: points.map((_, i) => (points.length < 40 || (isGap(i - 1) && isGap(i + 1)) ? 2 : 0)),
    };
  });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Timeline} timeline
 */
function draw(canvas, timeline) {
  /** @type {Plot} */
  const plot = JSON.parse(String(canvas.dataset.plot));
  const isOverTime = plot.bars.length === 0;
  const time = {
    type: 'linear',
    min: 0,
    max: timeline.seconds,
    ticks: { callback: clockText, stepSize: tickStep(timeline.seconds), includeBounds: false, maxRotation: 0 },
  };
  const reach = [0, ...plot.limits.map((limit) => 1.2 * limit)];
  const title = (/** @type {{ parsed: { x: number } }[]} */ [item]) => clockText(item.parsed.x);
  const drawn = Chart.getChart(canvas);
  if (drawn) drawn.destroy();
  new Chart(canvas, {
    type: isOverTime ? 'line' : 'bar',
    data: { labels: plot.bars, datasets: datasetsOf(plot) },
    plugins: [marksOf(plot, timeline)],
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: 'nearest', axis: 'x', intersect: false },
      scales: {
        x: { ...(isOverTime ? time : {}), grid: { display: false } },
        y: { suggestedMin: Math.min(...reach), suggestedMax: Math.max(...reach), ticks: { maxTicksLimit: 5 } },
      },
      plugins: {
        legend: {
          display: plot.series.length > 1,
          position: canvas.dataset.legend || 'top',
          align: canvas.dataset.legend ? 'start' : 'end',
          reverse: isOverTime && plot.series[0].isBefore,
          labels: { boxWidth: 12, boxHeight: 3 },
        },
        tooltip: { callbacks: isOverTime ? { title } : {} },
      },
    },
  });
}

/**
 * Draws each canvas with a plot in `root`, which holds their timeline. The studio calls this too.
 * @param {HTMLElement} root
 */
function drawPlots(root) {
  Chart.defaults.color = colourOf('faint');
  Chart.defaults.borderColor = colourOf('line');
  Chart.defaults.font.family = getComputedStyle(root).fontFamily;
  for (const canvas of /** @type {NodeListOf<HTMLCanvasElement>} */ (root.querySelectorAll('canvas[data-plot]'))) {
    draw(canvas, JSON.parse(String(root.dataset.timeline)));
  }
}

const plots = document.getElementById('plots');
if (plots) {
  drawPlots(plots);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => drawPlots(plots));
}
