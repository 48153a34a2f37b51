// A template tag under which everything is text unless it was itself made by the tag.

export class Markup {
  constructor(readonly source: string) {}
}

type Part = string | Markup | readonly Part[];

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (typeof part !== "string") return part.map(sourceOf).join("");
  return part.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(String.raw({ raw: literals }, ...parts.map(sourceOf)));
}
