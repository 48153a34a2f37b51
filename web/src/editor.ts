// A text area with line numbers, one of which can be marked as faulty.
import { byId, element } from "./dom.js";

export class Editor {
  private readonly area = byId<HTMLTextAreaElement>("text");
  private readonly gutter = byId("gutter");
  private faultyLine: number | undefined;

  constructor(text: string, onInput: () => void) {
    this.area.value ||= text;
    this.area.addEventListener("scroll", () => this.drawGutter());
    this.area.addEventListener("input", () => {
      this.markLine(undefined);
      onInput();
    });
    new ResizeObserver(() => this.drawGutter()).observe(this.area);
  }

  get text(): string {
    return this.area.value;
  }

  markLine(line: number | undefined): void {
    this.faultyLine = line;
    this.drawGutter();
  }

  selectLine(line: number): void {
    const lines = this.text.split("\n");
    const start = lines.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
    this.area.focus();
    this.area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    this.area.scrollTop = (line - 1) * this.lineHeight - this.area.clientHeight / 2;
  }

  private get lineHeight(): number {
    return Number.parseFloat(getComputedStyle(this.area).lineHeight);
  }

  /** Only the numbers in view are drawn, so a pasted model can be long. */
  private drawGutter(): void {
    const { scrollTop, clientHeight } = this.area;
    const first = Math.floor(scrollTop / this.lineHeight) + 1;
    const last = this.text.split("\n", first + Math.ceil(clientHeight / this.lineHeight)).length;
    this.gutter.style.translate = `0 ${-(scrollTop % this.lineHeight)}px`;
    this.gutter.replaceChildren();
    for (let line = first; line <= last; line++) {
      this.gutter.append(line === this.faultyLine ? element("mark", {}, String(line)) : String(line), "\n");
    }
  }
}
