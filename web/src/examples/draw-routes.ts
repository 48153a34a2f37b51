import type { Model } from "local-mip";
import { counted, formatNumber } from "../../../src/report/wording.js";
import { element } from "../dom.js";
import { distance, legName, PLACES, TOWN } from "./deliveries.js";
import type { Painter } from "./painter.js";
import { hueOf, shape } from "./svg.js";

const DEPOT_SIZE = 4;

/** Each route's places, from the depot back to it. */
function routesOf(isDriven: (from: number, to: number) => boolean): number[][] {
  const after = (from: number): number[] => [...PLACES.keys()].filter((to) => to !== from && isDriven(from, to));
  return after(0).map((first) => {
    const route = [0];
    for (let shop = first; shop !== 0; [shop] = after(shop)) route.push(shop);
    return [...route, 0];
  });
}

/** Colours go round the depot, so that a route keeps its colour while it improves. */
function bearingOf(route: readonly number[]): number {
  const offset = (axis: "x" | "y"): number =>
    route.reduce((total, at) => total + PLACES[at][axis] - PLACES[0][axis], 0);
  return Math.atan2(offset("y"), offset("x"));
}

const lengthOf = (route: readonly number[]): number =>
  route.slice(1).reduce((total, to, at) => total + distance(PLACES[route[at]], PLACES[to]), 0);

export function drawRoutes(figure: HTMLElement, model: Model): Painter {
  const { width, height } = TOWN;
  const [depot, ...shops] = PLACES;
  const lines = shape("g", {});
  const dots = shops.map(({ x, y, parcels }) =>
    shape("circle", { class: "shop", cx: x, cy: y, r: 0.6 + parcels / 15 }),
  );
  const corner = { x: depot.x - DEPOT_SIZE / 2, y: depot.y - DEPOT_SIZE / 2 };
  const caption = element("figcaption", { className: "muted" });
  const picture = shape(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The shops, and the route of each van" },
    shape("rect", { class: "floor", width, height, rx: 2 }),
    lines,
    ...dots,
    shape("rect", { class: "depot", ...corner, width: DEPOT_SIZE, height: DEPOT_SIZE, rx: 0.6 }),
  );
  figure.replaceChildren(picture, caption);

  return (values) => {
    const routes = values ? routesOf((from, to) => values[model.variable(legName(from, to)).index] > 0.5) : [];
    routes.sort((a, b) => bearingOf(a) - bearingOf(b));
    lines.replaceChildren();
    for (const dot of dots) dot.style.fill = "";
    for (const [van, route] of routes.entries()) {
      const color = `hsl(${hueOf(van)} 68% var(--route-lightness))`;
      const points = route.map((at) => `${PLACES[at].x},${PLACES[at].y}`).join(" ");
      lines.append(shape("polyline", { class: "route", points, style: `stroke: ${color}` }));
      for (const shop of route.slice(1, -1)) dots[shop - 1].style.fill = color;
    }
    const driven = routes.reduce((total, route) => total + lengthOf(route), 0);
    caption.textContent = values
      ? `${counted(routes.length, "van")} drive ${formatNumber(driven)} km to ${shops.length} shops`
      : `${shops.length} shops, and the depot in the middle`;
  };
}
