// Gets a model from an example, a file or the editor, and shows its size or what is wrong with it.
import { type Model, ParseError, readModel } from "local-mip";
import bakery from "../../examples/models/bakery.lp?raw";
import { modelFigures } from "../../src/report/wording.js";
import { addWarning, byId, element, messageOf, showFigures } from "./dom.js";
import { Editor } from "./editor.js";
import { EXAMPLES, type Example } from "./examples/index.js";
import { quoteLine } from "./quote-line.js";

export interface Loaded {
  readonly model: Model;
  readonly fileName: string;
  readonly draw: Example["draw"];
}

const SOURCES = ["example", "file", "text"] as const;
type Source = (typeof SOURCES)[number];

const TYPING_PAUSE_MILLISECONDS = 300;

export class ModelPanel {
  private readonly editor = new Editor(bakery, () => this.reloadAfterTyping());
  private readonly examples = byId<HTMLSelectElement>("example");
  private readonly progress = byId<HTMLProgressElement>("reading");
  private source: Source = "example";
  private file: File | undefined;
  /** Counts changes of model, so that a slow read cannot overwrite a later one. */
  private version = 0;
  private typingTimer: number | undefined;

  /** `onChange` gets undefined as soon as the last model is no longer the one asked for. */
  constructor(private readonly onChange: (loaded: Loaded | undefined) => void) {
    this.examples.append(...EXAMPLES.map(({ id, title }) => element("option", { value: id }, title)));
    this.examples.onchange = () => this.switchTo("example");
    byId("sources").onchange = (event) => this.switchTo((event.target as HTMLInputElement).value as Source);
    const picker = byId<HTMLInputElement>("file");
    picker.onchange = () => {
      this.open(picker.files?.[0]);
      // So that picking the same file again, once mended, is a change.
      picker.value = "";
    };
    this.acceptDrops();
    this.switchTo("example");
  }

  private acceptDrops(): void {
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", event.type === "dragover");
      if (event.type === "drop") this.open(event.dataTransfer.files[0]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) document.addEventListener(type, follow);
  }

  private open(file: File | undefined): void {
    if (!file) return;
    this.file = file;
    this.switchTo("file");
  }

  private switchTo(source: Source): void {
    this.source = source;
    for (const radio of byId("sources").querySelectorAll("input")) radio.checked = radio.value === source;
    for (const pane of SOURCES) byId(`${pane}-pane`).hidden = pane !== source;
    byId("summary").hidden = true;
    this.forget();
    if (source === "text") void this.load(new File([this.editor.text], "typed.lp"));
    else if (source === "example") {
      const { id, about, create, draw } = EXAMPLES[this.examples.selectedIndex];
      byId("example-about").textContent = about;
      const created = create();
      if (typeof created === "string") void this.load(new File([created], `${id}.lp`), draw);
      else this.showModel({ model: created, fileName: id, draw });
    } else if (this.file) void this.load(this.file);
  }

  private reloadAfterTyping(): void {
    this.forget();
    const reload = (): Promise<void> => this.load(new File([this.editor.text], "typed.lp"));
    this.typingTimer = window.setTimeout(reload, TYPING_PAUSE_MILLISECONDS);
  }

  private forget(): void {
    this.version++;
    clearTimeout(this.typingTimer);
    this.progress.hidden = true;
    byId("model-error").replaceChildren();
    byId("model-warnings").replaceChildren();
    this.onChange(undefined);
  }

  private async load(file: File, draw?: Example["draw"]): Promise<void> {
    const { version } = this;
    const isCurrent = (): boolean => version === this.version;
    this.progress.removeAttribute("value");
    this.progress.hidden = this.source === "text";
    try {
      const model = await readModel(file, {
        onWarning: (message) => isCurrent() && addWarning(byId("model-warnings"), message),
        onProgress: (bytesRead) => {
          if (isCurrent()) this.progress.value = bytesRead / Math.max(1, file.size);
        },
      });
      if (isCurrent()) this.showModel({ model, fileName: file.name, draw });
    } catch (error) {
      const line = error instanceof ParseError ? error.line : undefined;
      const quoted = line === undefined ? "" : await quoteLine(file, line);
      if (isCurrent()) this.showError(messageOf(error), line, quoted);
    }
    if (isCurrent()) this.progress.hidden = true;
  }

  private showModel(loaded: Loaded): void {
    const { name, sense } = loaded.model.summary();
    byId("model-name").textContent = name || loaded.fileName;
    byId("model-sense").textContent = `· ${sense}`;
    showFigures(byId("model-figures"), modelFigures(loaded.model));
    byId("summary").hidden = false;
    this.onChange(loaded);
  }

  private showError(message: string, line: number | undefined, quoted: string): void {
    const box = byId("model-error");
    byId("summary").hidden = true;
    box.replaceChildren(element("p", {}, message));
    if (quoted) box.append(element("code", {}, `${line} │ ${quoted}`));
    if (line === undefined || this.source !== "text") return;
    this.editor.markLine(line);
    box.append(element("button", { onclick: () => this.editor.selectLine(line) }, `Go to line ${line}`));
  }
}
