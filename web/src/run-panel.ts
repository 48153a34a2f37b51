// Runs a search on the current model and shows it: live while it runs, then the result.
import { type Incumbent, type Progress, type Result, type Settings, SolveError, solve } from "local-mip";
import { listingsOf } from "../../src/report/listings.js";
import { SearchPlot } from "../../src/report/plot.js";
import { type Controls, verdictOf } from "../../src/report/verdict.js";
import { resultFigures, searchFigures } from "../../src/report/wording.js";
import { addWarning, byId, element, messageOf, showFigures } from "./dom.js";
import type { Painter } from "./examples/painter.js";
import type { Loaded } from "./model-panel.js";
import { PagedTable } from "./paged-table.js";
import { SettingsForm } from "./settings-form.js";

function showStatus(tone: string, headline: string, detail: string): void {
  byId("headline").dataset.tone = tone;
  // Rewriting the same words would make a screen reader repeat them.
  for (const [id, text] of Object.entries({ headline, detail })) {
    if (byId(id).textContent !== text) byId(id).textContent = text;
  }
}

export class RunPanel {
  private readonly settings = new SettingsForm(() => void this.run());
  private readonly plot = new SearchPlot(byId("plot"));
  private readonly solveButton = byId<HTMLButtonElement>("solve");
  private loaded: Loaded | undefined;
  private paint: Painter | undefined;
  private running: AbortController | undefined;
  private result: Result | undefined;
  /** Time spent in the runs that this one continues. */
  private earlierSeconds = 0;
  private isExplaining = false;

  constructor() {
    this.solveButton.onclick = () => (this.running ? this.running.abort() : void this.run());
    byId("continue").onclick = () => void this.run(this.result);
    byId("explain-why").onclick = () => void this.run(this.result, { explain: true });
    byId("download").onclick = () => this.download();
  }

  setModel(loaded: Loaded | undefined): void {
    this.running?.abort();
    this.running = undefined;
    this.loaded = loaded;
    byId("drawing").hidden = !loaded?.draw;
    this.paint = loaded?.draw?.(byId("drawing"), loaded.model);
    this.clear(false);
    if (loaded) showStatus("idle", "Ready", "Press Solve, and stop when you like.");
    else showStatus("idle", "No model yet", "Choose an example, open a file or type a model.");
    this.showButtons();
  }

  private get controls(): Controls {
    return { save: undefined, goOn: "press Continue", explain: this.isExplaining ? undefined : "press Explain" };
  }

  private clear(isContinuing: boolean): void {
    this.result = undefined;
    for (const id of ["listings", "run-warnings", "next", "structure"]) byId(id).replaceChildren();
    if (isContinuing) return;
    this.earlierSeconds = 0;
    this.plot.clear();
    this.paint?.(undefined);
    showFigures(byId("run-figures"), searchFigures({}));
  }

  private showButtons(): void {
    const { result, running, solveButton } = this;
    solveButton.disabled = !this.loaded;
    solveButton.textContent = running ? "Stop" : "Solve";
    solveButton.classList.toggle("stop", running !== undefined);
    byId("download").hidden = !result?.hasSolution;
    byId("continue").hidden = result?.status !== "feasible" && result?.status !== "unknown";
    byId("explain-why").hidden = !result || result.hasSolution || this.isExplaining;
  }

  private async run(from?: Result, overrides: Partial<Settings> = {}): Promise<void> {
    const { loaded } = this;
    const settings = this.settings.read();
    if (!loaded || !settings || this.running) return;
    const running = new AbortController();
    const isCurrent = (): boolean => this.running === running;
    this.running = running;
    this.isExplaining = Boolean(overrides.explain ?? settings.explain);
    this.clear(from !== undefined);
    this.showButtons();
    this.solveButton.focus();
    showStatus("busy", "Searching", "Starting the threads.");
    try {
      const result = await solve(loaded.model, {
        ...settings,
        ...overrides,
        warmStart: from,
        signal: running.signal,
        onIncumbent: (incumbent) => isCurrent() && this.showIncumbent(incumbent),
        onProgress: (progress) => isCurrent() && this.showProgress(progress),
        onWarning: (message) => isCurrent() && addWarning(byId("run-warnings"), message),
      });
      if (isCurrent()) this.showResult(result);
    } catch (error) {
      if (!isCurrent()) return;
      const best = error instanceof SolveError && error.result.hasSolution ? error.result : from;
      if (best) this.showResult(best);
      showStatus("bad", "The search failed", messageOf(error));
    }
    if (!isCurrent()) return;
    this.running = undefined;
    this.showButtons();
  }

  private showIncumbent({ seconds, objective, bound, values }: Incumbent): void {
    this.plot.add({ seconds: this.earlierSeconds + seconds, objective, bound });
    this.paint?.(values);
  }

  private showProgress(progress: Progress): void {
    const state = { ...progress, seconds: this.earlierSeconds + progress.seconds };
    const isSolved = progress.objective !== undefined;
    this.plot.add(state);
    showFigures(byId("run-figures"), searchFigures(state));
    showStatus("busy", "Searching", isSolved ? "Improving on the best solution." : "Looking for a first solution.");
  }

  private showResult(result: Result): void {
    const { tone, headline, detail, next } = verdictOf(result, this.controls);
    const { objective, bound, hasSolution, statistics } = result;
    this.result = result;
    this.earlierSeconds += statistics.seconds;
    const violatedRows = hasSolution ? undefined : result.violatedRows.length;
    this.plot.add({ seconds: this.earlierSeconds, objective, bound, violatedRows });
    showStatus(tone, headline, detail);
    showFigures(byId("run-figures"), resultFigures(result, this.earlierSeconds));
    byId("next").textContent = next;
    byId("structure").textContent = statistics.structure ? `Recognised in the rows: ${statistics.structure}.` : "";
    byId("listings").replaceChildren(...listingsOf(result).map((listing) => new PagedTable(listing).createCard()));
  }

  private download(): void {
    if (!this.result || !this.loaded) return;
    const href = URL.createObjectURL(new Blob([this.result.toSol()], { type: "text/plain" }));
    const stem = this.loaded.fileName.replace(/(\.(mps|lp))?(\.gz)?$/i, "");
    element("a", { href, download: `${stem}.sol` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
