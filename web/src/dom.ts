// Everything from a model reaches the page through these helpers, as text nodes.
import type { Figure } from "../../src/report/wording.js";

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as Type;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

export function showFigures(list: HTMLElement, figures: readonly Figure[]): void {
  list.replaceChildren(
    ...figures.map(([label, value]) => element("div", {}, element("dt", {}, label), element("dd", {}, value))),
  );
}

export function addWarning(list: HTMLElement, message: string): void {
  list.append(element("li", {}, message));
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume));
