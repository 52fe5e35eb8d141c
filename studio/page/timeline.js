import { button, clamp, group, html, icon, iconButton, onDrag, rebuilt, shownIf } from './dom.js';
import { pause } from './server.js';

/** @typedef {import('./page.js').Page} Page */

/** Further, and the decoder would fall behind for good. */
const MAX_SKIPPED = 4;

/** @type {(frame: number, rate: number) => string} */
function timecode(frame, rate) {
  const whole = Math.max(1, Math.round(rate));
  const seconds = Math.floor(frame / whole);
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60, frame % whole]
    .map((part) => String(part).padStart(2, '0'))
    .join(':');
}

/** The frames, the marks that are the job's `start` and `frames`, and playing between them. */
class Transport {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    this.playing = {};
  }

  get frames() {
    return this.page.facts.frames || 1;
  }

  get rate() {
    return this.page.facts.rate || 25;
  }

  /** The first and the last frame that are rendered. */
  get marks() {
    const { settings } = this.page;
    const start = settings.get('start');
    const seconds = start.split(':').reduce((sum, part) => 60 * sum + parseFloat(part), 0);
    const first = clamp(/^\d*$/.test(start) ? Number(start) : Math.round(seconds * this.rate) || 0, 0, this.frames - 1);
    return [first, Math.min(first + (Number(settings.get('frames')) || this.frames), this.frames) - 1];
  }

  /**
   * Sets a mark at this frame, or clears one that is here.
   * @param {0 | 1} side
   */
  mark(side) {
    const { marks, frames, page } = this;
    const ends = [0, frames - 1];
    marks[side] = marks[side] === page.frame ? ends[side] : page.frame;
    if (marks[0] > marks[1]) marks[1 - side] = ends[1 - side];
    const [first, last] = marks;
    page.settings.set({ start: first ? String(first) : '', frames: last < frames - 1 ? String(last - first + 1) : '' });
  }

  /** @param {1 | -1} way */
  toCut(way) {
    const { solve } = this.page.analysis.result;
    const stops = [0, ...(solve ? solve.shots.map((shot) => shot.first_frame) : []), this.frames - 1];
    const next = (way > 0 ? stops : stops.reverse()).find((stop) => way * (stop - this.page.frame) > 0);
    if (next !== undefined) this.page.goTo(next);
  }

  async play() {
    const { page } = this;
    const playing = (this.playing = {});
    page.isPlaying = !page.isPlaying;
    for (let due = performance.now(); page.isPlaying && page.root.isConnected && playing === this.playing;) {
      const period = 1000 / this.rate;
      const step = clamp(Math.floor((performance.now() - due) / period), 1, MAX_SKIPPED);
      due = Math.max(due + step * period, performance.now() - period);
      const [first, last] = this.marks;
      await Promise.all([
        page.goTo(page.frame < first || page.frame >= last ? first : Math.min(page.frame + step, last)),
        pause(due - performance.now()),
      ]);
    }
    if (playing !== this.playing) return;
    page.isPlaying = false;
    page.goTo(page.frame);
  }
}

/**
 * Shots, and what the analysis found wrong, as blocks along the track.
 * @param {Page} page
 * @param {Transport} transport
 */
function blocksOf(page, { frames, rate }) {
  const { solve, overview } = page.analysis.result;
  /** @type {(kind: string, title: string, first: number, count: number, text?: string) => HTMLElement} */
  const block = (kind, title, first, count, text = '') => {
    const made = html('div', { class: kind, title: `${title}, from ${timecode(Math.round(first), rate)}` }, text);
    made.style.left = `${(100 * first) / frames}%`;
    made.style.width = `${(100 * count) / frames}%`;
    return made;
  };
  if (!solve) return [block('shot', 'The take', 0, frames)];
  // Slips are timed by the first view, which may start before the others.
  const lead = Math.max(...solve.views.map((view) => view.offset_frames)) + solve.first_frame;
  return [
    ...solve.shots.map((shot, index) =>
      block('shot', `Shot ${index + 1}`, shot.first_frame, shot.frames, `Shot ${index + 1}`),
    ),
    ...(overview ? overview.plots : []).flatMap(({ title, data }) =>
      /** @type {number[][]} */ (JSON.parse(data).faults).map(([from, to]) =>
        block('defect bad', `${title} past its limit`, from * rate, (to - from) * rate),
      ),
    ),
    ...solve.shown_in_2d.map((stretch) => block('defect bad', 'Shown in 2D', stretch.first_frame, stretch.frames)),
    ...solve.held.map((stretch) =>
      block('defect warning', 'The colour match is held', stretch.first_frame, stretch.frames),
    ),
    ...solve.views.flatMap((view) =>
      view.clock.slips.map((slip) =>
        block(
          'slip warning',
          `A slip of ${Math.abs(slip.lost_seconds * rate).toFixed(1)} frames`,
          slip.at_seconds * rate - lead,
          0,
        ),
      ),
    ),
  ];
}

/**
 * One of the report's plots at a time. `lanes` is given its margins, so that the track lines up with it.
 * @param {Page} page
 * @param {HTMLElement} lanes
 */
function plotOf(page, lanes) {
  const select = html('select', { 'aria-label': 'Plot' });
  const canvas = html('canvas', { role: 'img' });
  const root = html('div', { class: 'plot' }, canvas);
  const align = () => {
    const chart = root.hidden ? undefined : Chart.getChart(canvas);
    lanes.style.setProperty('--left', `${chart ? chart.chartArea.left : 0}px`);
    lanes.style.setProperty('--right', `${chart ? root.clientWidth - chart.chartArea.right : 0}px`);
  };
  const draw = () => {
    const { overview } = page.analysis.result;
    const plot = overview && overview.plots[select.selectedIndex];
    root.hidden = !plot;
    if (overview && plot) {
      root.dataset.timeline = overview.timeline;
      canvas.dataset.plot = plot.data;
      // Above so low a plot, the legend would take a third of its height.
      canvas.dataset.legend = 'right';
      canvas.setAttribute('aria-label', `${plot.title}: ${plot.range}`);
      drawPlots(root);
    }
    align();
  };
  /** @type {Overview | undefined | null} */
  let shown = null;
  const update = () => {
    const { overview } = page.analysis.result;
    if (shown === overview) return;
    shown = overview;
    // While the next analysis runs, the last plot keeps its place, so that the picture does not jump.
    root.classList.toggle('stale', !overview);
    if (!overview && select.options.length) return;
    const chosen = Math.max(0, select.selectedIndex);
    select.replaceChildren(
      ...(overview ? overview.plots : []).map(({ title, unit }) => html('option', {}, `${title} (${unit})`)),
      ...(overview ? [html('option', {}, 'No plot')] : []),
    );
    select.selectedIndex = Math.min(chosen, select.options.length - 1);
    select.hidden = !overview;
    draw();
  };
  select.addEventListener('change', draw);
  new ResizeObserver(align).observe(canvas);
  return { select, root, update };
}

/**
 * Is shown for a video alone.
 * @param {Page} page
 */
export function timeline(page) {
  const transport = new Transport(page);
  const scrubber = html('input', { type: 'range', min: 0, step: 1, 'aria-label': 'Frame' });
  const blocks = rebuilt(
    () => `${page.analysis.shown} ${transport.frames}`,
    () => blocksOf(page, transport),
  );
  const [before, after, playhead] = ['unmarked', 'unmarked', 'playhead'].map((name) => html('div', { class: name }));
  const track = html('div', { class: 'track' }, blocks.root, before, after, scrubber);
  const lanes = html('div', { class: 'lanes' });
  const plot = plotOf(page, lanes);
  lanes.append(track, plot.root, html('div', { class: 'over' }, playhead));
  const clock = html('output', { class: 'clock', 'aria-live': 'off' });
  const count = html('span', { class: 'faint' });
  const play = iconButton('play', 'Play or pause (Space)', () => transport.play());
  /** @type {Record<string, () => unknown>} */
  const keys = {
    '[': () => transport.toCut(-1),
    ',': () => page.goTo(page.frame - 1),
    ' ': () => transport.frames > 1 && transport.play(),
    '.': () => page.goTo(page.frame + 1),
    ']': () => transport.toCut(1),
    i: () => transport.mark(0),
    o: () => transport.mark(1),
  };
  Object.assign(page.keys, keys);
  const buttons = html(
    'div',
    { class: 'transport' },
    iconButton('start', 'The cut before ([)', keys['[']),
    iconButton('left', 'A frame back (,)', keys[',']),
    play,
    iconButton('right', 'A frame on (.)', keys['.']),
    iconButton('end', 'The next cut (])', keys[']']),
    clock,
    count,
    button('In', keys.i, { title: 'Set or clear the in mark (I)' }),
    button('Out', keys.o, { title: 'Set or clear the out mark (O)' }),
    plot.select,
  );
  onDrag(track, (event) => {
    const box = track.getBoundingClientRect();
    page.goTo(Math.floor((transport.frames * (event.clientX - box.left)) / box.width));
  });
  scrubber.addEventListener('input', () => page.goTo(scrubber.valueAsNumber));

  const update = () => {
    const { frames, rate, marks } = transport;
    scrubber.max = String(frames - 1);
    scrubber.value = String(page.frame);
    clock.textContent = timecode(page.frame, rate);
    count.textContent = `frame ${page.frame} of ${frames}`;
    if (play.dataset.plays !== String(page.isPlaying)) play.replaceChildren(icon(page.isPlaying ? 'pause' : 'play'));
    play.dataset.plays = String(page.isPlaying);
    playhead.style.left = `${(100 * (page.frame + 0.5)) / frames}%`;
    before.style.inset = `0 ${100 - (100 * marks[0]) / frames}% 0 0`;
    after.style.inset = `0 0 0 ${(100 * (marks[1] + 1)) / frames}%`;
    blocks.update();
    plot.update();
  };
  return shownIf(
    () => transport.frames > 1,
    group(html('div', { class: 'timeline' }), buttons, { root: lanes, update }),
  );
}
