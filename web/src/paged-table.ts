// A searchable table that only ever holds one page, however many lines there are.
import type { Listing } from "../../src/report/listings.js";
import { formatNumber } from "../../src/report/wording.js";
import { element, pause } from "./dom.js";

const PAGE_SIZE = 20;
const NAMES_BETWEEN_PAUSES = 10_000;

export class PagedTable {
  private readonly search = element("input", { type: "search", placeholder: "Search names" });
  private readonly hideZeros = element("input", { type: "checkbox", checked: true });
  private readonly body = element("tbody");
  private readonly position = element("p", { className: "muted grow", role: "status" });
  private readonly previous = element("button", { onclick: () => this.showPage(this.page - 1) }, "Previous");
  private readonly next = element("button", { onclick: () => this.showPage(this.page + 1) }, "Next");
  private matches: number[] = [];
  private page = 0;
  private searchCount = 0;

  constructor(private readonly listing: Listing) {
    this.search.oninput = this.hideZeros.onchange = () => void this.filter();
    this.search.ariaLabel = `Search in ${listing.title}`;
  }

  /** A table that fits on one page needs no search. */
  createCard(): HTMLElement {
    const { id, title, note, headings, count, isZero } = this.listing;
    const isLong = count > PAGE_SIZE;
    const head = element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, heading)));
    const about = element(
      "div",
      { className: "grow" },
      element("h2", {}, title),
      element("p", { className: "muted" }, note),
    );
    const zeroSwitch = element("label", { className: "muted", hidden: !isZero }, this.hideZeros, " Hide zeros");
    this.search.hidden = !isLong;
    void this.filter();
    return element(
      "section",
      { id, className: "card", ariaLabel: title },
      element("div", { className: "bar" }, about, zeroSwitch, this.search),
      element("table", { className: "listing" }, element("thead", {}, head), this.body),
      element("div", { className: "bar", hidden: !isLong && !isZero }, this.position, this.previous, this.next),
    );
  }

  private createLine(index: number): HTMLElement {
    const { listing } = this;
    const cells = listing.cellsAt(index).map((text, at) => {
      const cell = element("td", {}, text);
      cell.dataset.label = listing.headings[at + 1];
      return cell;
    });
    return element("tr", {}, element("td", {}, listing.nameAt(index)), ...cells);
  }

  private async filter(): Promise<void> {
    const { listing } = this;
    const thisSearch = ++this.searchCount;
    const query = this.search.value.trim().toLowerCase();
    const hidesZeros = this.hideZeros.checked;
    const matches: number[] = [];
    for (let index = 0; index < listing.count; index++) {
      if (query && index % NAMES_BETWEEN_PAUSES === NAMES_BETWEEN_PAUSES - 1) {
        await pause();
        if (thisSearch !== this.searchCount) return;
      }
      if (hidesZeros && listing.isZero?.(index)) continue;
      if (!query || listing.nameAt(index).toLowerCase().includes(query)) matches.push(index);
    }
    this.matches = matches;
    this.showPage(0);
  }

  private showPage(page: number): void {
    const { matches, listing } = this;
    const lastPage = Math.max(0, Math.ceil(matches.length / PAGE_SIZE) - 1);
    this.page = Math.max(0, Math.min(page, lastPage));
    const first = this.page * PAGE_SIZE;
    const shown = matches.slice(first, first + PAGE_SIZE);
    this.body.replaceChildren(...shown.map((index) => this.createLine(index)));
    const range = `${formatNumber(first + 1)}–${formatNumber(first + shown.length)} of ${formatNumber(matches.length)}`;
    const none = listing.isZero && this.hideZeros.checked ? "No nonzero value matches" : "Nothing matches";
    const total = matches.length < listing.count ? ` (${formatNumber(listing.count)} in all)` : "";
    this.position.textContent = (shown.length > 0 ? range : none) + total;
    // Not `disabled`, which would throw the keyboard's focus away on the last page.
    this.previous.ariaDisabled = String(this.page === 0);
    this.next.ariaDisabled = String(this.page === lastPage);
    this.previous.hidden = this.next.hidden = lastPage === 0;
  }
}
