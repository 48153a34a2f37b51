// A searchable table that only ever holds one page, however many lines there are.
import { formatNumber } from "../../src/report/wording.js";
import { element, pause } from "./dom.js";

export interface Listing {
  readonly title: string;
  readonly headings: readonly string[];
  readonly count: number;
  nameAt(index: number): string;
  cellsAt(index: number): string[];
  /** When given, a checkbox hides the lines for which it holds. */
  isZero?(index: number): boolean;
}

const PAGE_SIZE = 100;
const NAMES_BETWEEN_PAUSES = 10_000;

export class PagedTable {
  private readonly search = element("input", { type: "search", placeholder: "Search names" });
  private readonly hideZeros = element("input", { type: "checkbox", checked: true });
  private readonly body = element("tbody");
  private readonly scroller = element("div", { className: "scroll", tabIndex: 0, role: "group" });
  private readonly position = element("p", { className: "muted grow", role: "status" });
  private readonly previous = element("button", { onclick: () => this.showPage(this.page - 1) }, "Previous");
  private readonly next = element("button", { onclick: () => this.showPage(this.page + 1) }, "Next");
  private matches: number[] = [];
  private page = 0;
  private searchCount = 0;

  constructor(private readonly listing: Listing) {
    this.search.oninput = this.hideZeros.onchange = () => void this.filter();
    this.search.ariaLabel = `Search in ${listing.title}`;
    this.scroller.ariaLabel = listing.title;
  }

  showIn(card: HTMLElement): void {
    const { title, headings, isZero } = this.listing;
    const head = element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, heading)));
    this.scroller.replaceChildren(element("table", { className: "listing" }, element("thead", {}, head), this.body));
    const zeroSwitch = element("label", { className: "muted", hidden: !isZero }, this.hideZeros, " Hide zeros");
    card.replaceChildren(
      element("div", { className: "bar" }, element("h2", { className: "grow" }, title), zeroSwitch, this.search),
      this.scroller,
      element("div", { className: "bar" }, this.position, this.previous, this.next),
    );
    card.hidden = false;
    void this.filter();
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
    this.body.replaceChildren(
      ...shown.map((index) => element("tr", {}, ...listing.cellsAt(index).map((cell) => element("td", {}, cell)))),
    );
    this.scroller.scrollTop = 0;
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
