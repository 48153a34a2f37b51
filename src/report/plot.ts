// The picture of a search: best objective and a telling bound against time, and violated rows until the first solution.
import uPlot from "uplot";
import { formatNumber, formatSeconds, gapBetween, isTelling } from "./wording.js";

export interface Sample {
  readonly seconds: number;
  readonly objective?: number | undefined;
  readonly bound?: number | undefined;
  readonly violatedRows?: number | undefined;
}

type Column = (number | null)[];

const HEIGHT = 230;
const FONT = "12px system-ui, sans-serif";
/** A logarithmic axis has no zero. */
const EARLIEST_SECONDS = 0.001;

const hasValues = (column: Column): boolean => column.some((value) => value !== null);
const finiteOrNull = (value: number | undefined): number | null => (Number.isFinite(value) ? (value as number) : null);

/** Wide enough for the longest label. */
const axisWidth = (_plot: uPlot, labels: string[] | null): number =>
  18 + 7 * Math.max(2, ...(labels ?? []).map((label) => label.length));

export class SearchPlot {
  private readonly seconds: number[] = [];
  private readonly objective: Column = [];
  private readonly bound: Column = [];
  private readonly violatedRows: Column = [];
  private readonly logTime = Object.assign(document.createElement("input"), { type: "checkbox" });
  private readonly holder = document.createElement("div");
  private chart: uPlot | undefined;
  /** What the chart was built for; it is built again when this changes. */
  private layout = "";
  private isDrawPending = false;

  constructor(private readonly container: HTMLElement) {
    const label = Object.assign(document.createElement("label"), { className: "muted" });
    label.append(this.logTime, "Logarithmic time");
    container.append(this.holder, label);
    const redraw = (): void => this.drawSoon();
    this.logTime.addEventListener("change", redraw);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
    new ResizeObserver(redraw).observe(container);
  }

  clear(): void {
    for (const column of [this.seconds, this.objective, this.bound, this.violatedRows]) column.length = 0;
    this.drawSoon();
  }

  add(sample: Sample): void {
    const wasSolved = typeof this.objective.at(-1) === "number";
    const wasViolated = Boolean(this.violatedRows.at(-1));
    const violatedRows = sample.objective === undefined ? sample.violatedRows : wasViolated ? 0 : undefined;
    this.seconds.push(Math.max(sample.seconds, this.seconds.at(-1) ?? EARLIEST_SECONDS));
    this.objective.push(finiteOrNull(sample.objective));
    this.bound.push(isTelling(gapBetween(sample.objective, sample.bound)) ? finiteOrNull(sample.bound) : null);
    this.violatedRows.push(wasSolved ? null : finiteOrNull(violatedRows));
    this.dropRedundantSample();
    this.drawSoon();
  }

  /** A flat stretch needs only its two ends, which keeps a long run cheap to draw. */
  private dropRedundantSample(): void {
    const columns = [this.objective, this.bound, this.violatedRows];
    const isFlat = (column: Column): boolean => column.at(-1) === column.at(-2) && column.at(-2) === column.at(-3);
    if (columns.every(isFlat)) for (const column of [this.seconds, ...columns]) column.splice(-2, 1);
  }

  private drawSoon(): void {
    if (this.isDrawPending) return;
    this.isDrawPending = true;
    requestAnimationFrame(() => {
      this.isDrawPending = false;
      this.draw();
    });
  }

  private draw(): void {
    const width = this.container.clientWidth;
    if (width === 0) return;
    const style = getComputedStyle(this.container);
    const showsViolations = hasValues(this.violatedRows);
    const showsBound = hasValues(this.bound);
    const layout = [width, style.color, this.logTime.checked, showsBound, showsViolations].join();
    this.container.classList.toggle("empty", this.seconds.length === 0);
    const data: uPlot.AlignedData = [this.seconds, this.objective];
    if (showsBound) data.push(this.bound);
    if (showsViolations) data.push(this.violatedRows);
    if (this.chart && layout === this.layout) {
      this.chart.setData(data);
      return;
    }
    this.layout = layout;
    this.chart?.destroy();
    this.chart = new uPlot(this.options(width, style, showsBound, showsViolations), data, this.holder);
  }

  /** The samples at which the objective improved, as long as there is room to mark each. */
  private improvements(): number[] {
    const { objective } = this;
    const indexes = [...objective.keys()].filter((at) => objective[at] !== null && objective[at] !== objective[at - 1]);
    return indexes.length <= 150 ? indexes : indexes.slice(-1);
  }

  private options(
    width: number,
    style: CSSStyleDeclaration,
    showsBound: boolean,
    showsViolations: boolean,
  ): uPlot.Options {
    const color = (name: string): string => style.getPropertyValue(`--${name}`).trim();
    const line = (label: string, colorName: string): uPlot.Series => ({
      label,
      stroke: color(colorName),
      width: 2,
      paths: uPlot.paths.stepped?.({ align: 1 }),
      points: { show: false },
      value: (plot, value, series, at) => formatNumber(at === null ? plot.data[series].at(-1) : value),
    });
    const axis = (unit: string): uPlot.Axis => ({
      font: FONT,
      stroke: color("muted"),
      grid: { stroke: color("line"), width: 1 },
      ticks: { show: false },
      values: (_plot, ticks) => ticks.map((tick) => (tick === null ? "" : formatNumber(tick) + unit)),
    });
    const series: uPlot.Series[] = [
      { label: "Time", value: (_plot, value) => formatSeconds(value ?? this.seconds.at(-1) ?? 0) },
      {
        ...line("Best objective", "accent"),
        points: { show: true, size: 6, fill: color("accent"), filter: () => this.improvements() },
      },
    ];
    if (showsBound) series.push({ ...line("Bound", "good"), dash: [6, 4] });
    const axes: uPlot.Axis[] = [
      { ...axis(" s"), size: 28, space: 60 },
      { ...axis(""), size: axisWidth },
    ];
    if (showsViolations) {
      // The first count is marked, because it may be the only one and so make no line.
      const filter = (): number[] => [
        Math.max(
          0,
          this.violatedRows.findIndex((count) => count !== null),
        ),
      ];
      const points = { show: true, size: 6, fill: color("warn"), filter };
      series.push({ ...line("Violated rows", "warn"), scale: "rows", points });
      const incrs = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);
      const grid = { show: false };
      axes.push({ ...axis(""), scale: "rows", side: 1, size: axisWidth, stroke: color("warn"), grid, incrs });
    }
    const linearTime: uPlot.Scale = { range: (_plot, min, max) => [min <= this.seconds[0] ? 0 : min, max] };
    const logTime: uPlot.Scale = {
      distr: 3,
      range: (_plot, min, max) => (min < max ? [min, max] : [EARLIEST_SECONDS, 10]),
    };
    const scales: uPlot.Scales = {
      x: { time: false, ...(this.logTime.checked ? logTime : linearTime) },
      rows: { range: (_plot, _min, max) => [0, 1.1 * Math.max(max ?? 0, 1)] },
    };
    return { width, height: HEIGHT, padding: [10, showsViolations ? 0 : 18, 0, 12], series, axes, scales };
  }
}
