// What the examples' drawings have in common.

type Attributes = Record<string, string | number>;

export function setAttributes(target: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
}

export function shape(tag: string, attributes: Attributes, ...children: (Node | string)[]): SVGElement {
  const created = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(created, attributes);
  created.append(...children);
  return created;
}

/** Steps round the colour wheel by the golden angle, so that neighbours differ however many there are. */
export const hueOf = (index: number): number => (220 + index * 137.5) % 360;
