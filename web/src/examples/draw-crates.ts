import type { Model } from "local-mip";
import { element } from "../dom.js";
import { CRATES, DECK, PLACEMENTS, type Placement } from "./crates.js";
import { range } from "./generated.js";
import type { Painter } from "./painter.js";
import { hueOf, setAttributes, shape } from "./svg.js";

const MARGIN = 0.07;

/** Returns a function that moves the crate, or fades it out. */
function addCrate(picture: SVGElement, crate: number): (placement: Placement | undefined) => void {
  const box = shape("rect", { x: MARGIN, y: MARGIN, rx: 0.2, fill: `hsl(${hueOf(crate)} 62% 74%)` });
  const label = shape("text", {}, String(CRATES[crate].value));
  const group = shape("g", { class: "crate" }, box, label);
  picture.append(group);
  return (placement) => {
    group.style.opacity = placement ? "1" : "0";
    if (!placement) return;
    const { x, y, width, height } = placement;
    group.style.transform = `translate(${x}px, ${y}px)`;
    setAttributes(box, { width: width - 2 * MARGIN, height: height - 2 * MARGIN });
    setAttributes(label, { x: width / 2, y: height / 2 });
  };
}

export function drawCrates(figure: HTMLElement, model: Model): Painter {
  const { width, height } = DECK;
  const grid = [
    ...range(width - 1).map((x) => `M${x} 0V${height}`),
    ...range(height - 1).map((y) => `M0 ${y}H${width}`),
  ];
  const picture = shape(
    "svg",
    { viewBox: `-0.1 -0.1 ${width + 0.2} ${height + 0.2}`, role: "img", "aria-label": "The deck and its crates" },
    shape("rect", { class: "floor", width, height, rx: 0.25 }),
    shape("path", { class: "floor", d: grid.join("") }),
  );
  const movers = CRATES.map((_, crate) => addCrate(picture, crate));
  const caption = element("figcaption", { className: "muted" });
  figure.replaceChildren(picture, caption);

  const byName = new Map(PLACEMENTS.map((placement) => [placement.name, placement]));
  return (values = new Float64Array(0)) => {
    const placed = new Map<number, Placement>();
    for (let index = 0; index < values.length; index++) {
      const placement = values[index] > 0.5 && byName.get(model.variableName(index));
      if (placement) placed.set(placement.crate, placement);
    }
    for (const [crate, move] of movers.entries()) move(placed.get(crate));
    const area = [...placed.values()].reduce((total, crate) => total + crate.width * crate.height, 0);
    const share = Math.floor((100 * area) / (width * height));
    caption.textContent = `${placed.size} of ${CRATES.length} crates loaded · ${share}% of the deck covered`;
  };
}
