// Reads the declarations that the kernels use, following imports, and leaves out everything else in their files.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "@babel/parser";

export function childrenOf(node) {
  const values = Object.entries(node).flatMap(([key, value]) => (/Comments$|^(extra|loc)$/.test(key) ? [] : value));
  return values.filter((value) => value?.type).sort((a, b) => a.start - b.start);
}

/** AssemblyScript's types go by name, so a class that serves as a problem must extend that. */
export const isProblem = (node) => node.implements?.[0].expression.name === "Problem";

/** Also the names of locals, which at worst brings in a declaration that is not needed. */
function* namesIn(node) {
  if (node.type === "Identifier") yield node.name;
  if (node.type === "TSPropertySignature" && node.optional) return;
  for (const child of childrenOf(node)) {
    const isLabel = !node.computed && (child === node.property || child === node.key);
    if (!isLabel && (!node.implements?.includes(child) || isProblem(node))) yield* namesIn(child);
  }
}

export class Sources {
  /** By path: its text, its imports and declarations by name, and the names in use. */
  modules = new Map();

  /** `builtIn` names what the prelude has its own version of. */
  constructor(builtIn) {
    this.builtIn = builtIn;
  }

  read(path) {
    if (this.modules.has(path)) return this.modules.get(path);
    const text = readFileSync(path, "utf8");
    const module = { path, text, imports: new Map(), declarations: new Map(), used: new Set() };
    for (const statement of parse(text, { sourceType: "module", plugins: ["typescript"] }).program.body) {
      if (statement.type === "ImportDeclaration") {
        const from = join(dirname(path), statement.source.value.replace(/\.js$/, ".ts"));
        for (const { local } of statement.specifiers) module.imports.set(local.name, from);
      }
      const node = statement.declaration ?? statement;
      const name = (node.id ?? node.declarations?.[0].id)?.name;
      if (name) module.declarations.set(name, node);
    }
    this.modules.set(path, module);
    return module;
  }

  /** The declaration that a name stands for in this module, and its own module. */
  resolve(module, name) {
    if (this.builtIn.has(name)) return undefined;
    if (module.imports.has(name)) return this.resolve(this.read(module.imports.get(name)), name);
    return module.declarations.has(name) ? { module, name, node: module.declarations.get(name) } : undefined;
  }

  use(module, name) {
    const found = this.resolve(module, name);
    if (!found) return;
    module.used.add(name);
    if (found.node.isUsed) return;
    found.node.isUsed = true;
    found.module.used.add(name);
    for (const inner of namesIn(found.node)) this.use(found.module, inner);
  }
}
