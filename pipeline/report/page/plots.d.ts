// What report_page.cpp hands to plots.js, and as much of Chart.js as that uses.

interface Timeline {
  seconds: number;
  cuts: number[];
}

interface Plot {
  series: { name: string; isBefore: boolean; points: [number, number | null][] }[];
  bars: string[];
  limits: number[];
  faults: [number, number][];
  faultTone: string;
}

interface ChartScale {
  getPixelForValue(value: number): number;
}

declare class Chart {
  constructor(canvas: HTMLCanvasElement, configuration: object);
  static getChart(canvas: HTMLCanvasElement): Chart | undefined;
  static defaults: { color: string; borderColor: string; font: { family: string } };
  ctx: CanvasRenderingContext2D;
  chartArea: { left: number; right: number; top: number; height: number };
  scales: { x: ChartScale; y: ChartScale };
  destroy(): void;
}
