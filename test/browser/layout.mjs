// What makes a page hard to read on a small screen, measured in the page itself.
import assert from "node:assert/strict";
import { join } from "node:path";

/** What a 390 x 844 phone shows between its browser's bars. */
export const PHONE = { viewport: { width: 390, height: 664 }, deviceScaleFactor: 2 };
export const DESKTOP = { viewport: { width: 1280, height: 760 } };

/** Runs in the page. */
function findFaults() {
  const faults = [];
  const { clientWidth, scrollWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.push(`the page scrolls sideways, to ${scrollWidth} px`);
  for (const part of document.querySelectorAll("td, dd, button")) {
    const { right, width } = part.getBoundingClientRect();
    const edge = part.closest("#actions, .card").getBoundingClientRect().right;
    if (width > 0 && (right > edge || part.scrollWidth > Math.ceil(width) + 1))
      faults.push(`clipped: ${part.textContent}`);
  }
  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (texts.nextNode()) {
    for (const { 0: number, index } of texts.currentNode.data.matchAll(/(?<!\S)-?\d[\d,.]*(e[-+]\d+)?/g)) {
      range.setStart(texts.currentNode, index);
      range.setEnd(texts.currentNode, index + number.length);
      if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) faults.push(`broken: ${number}`);
    }
  }
  return faults;
}

export const layoutFaults = (page) => page.evaluate(findFaults);

/** With SCREENSHOTS set to a folder, also saves the first screen and the whole page there. */
export async function assertReadable(page, name) {
  if (process.env.SCREENSHOTS) {
    const stem = join(process.env.SCREENSHOTS, `${name}-${page.viewportSize().width}`);
    await page.screenshot({ path: `${stem}.png` });
    await page.screenshot({ path: `${stem}-whole.png`, fullPage: true });
  }
  assert.deepEqual(await layoutFaults(page), []);
}

/** With the page scrolled to its top, the element is on the screen from top to bottom, and nothing covers it. */
export async function assertOnFirstScreen(page, selector) {
  const isSeen = await page.locator(selector).evaluate((target) => {
    scrollTo(0, 0);
    const { left, width, top, bottom } = target.getBoundingClientRect();
    return [top + 1, bottom - 1].every((y) => target.contains(document.elementFromPoint(left + width / 2, y)));
  });
  assert.ok(isSeen, `${selector} is not on the first screen`);
}
