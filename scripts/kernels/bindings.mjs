// Writes both sides of the border: an export for each public member of a kernel, and a JavaScript class that looks like
// the kernel's own and calls those exports. A member whose type cannot cross is left out.
import { ARRAYS, isWordUnion, parameterOf, typeOf } from "./translate.mjs";

const same = (code) => code;
const isPublic = ({ accessibility }) => accessibility === undefined || accessibility === "public";

export class Bindings {
  /** AssemblyScript, by the module whose names it uses. */
  exports = new Map();
  script = [];
  #count = 0;
  #records = new Map();

  constructor(sources, kernels) {
    this.sources = sources;
    this.kernels = kernels;
    for (const kernel of kernels) this.#bindClass(kernel);
    this.script.push(`return [${kernels.map((_, k) => `Twin${k}`)}];`);
  }

  #export(module, parameters, result, body) {
    const name = `$${(this.#count++).toString(36)}`;
    const code = `export function ${name}(${parameters.join(", ")}): ${result} { ${body} }`;
    this.exports.set(module, [...(this.exports.get(module) ?? []), { name, code }]);
    return `wasm.${name}`;
  }

  /** How a value of this type goes `into` the module and comes `out` of it. Undefined if it cannot. */
  #crossing(module, type) {
    if (type.type === "TSVoidKeyword") return { wasm: "void", out: same };
    if (type.type === "TSNumberKeyword") return { wasm: "f64", into: same, out: same };
    if (type.type === "TSBooleanKeyword") return { wasm: "bool", into: same, out: (code) => `${code} !== 0` };
    if (isWordUnion(type))
      return { wasm: "i32", into: (code) => `WORDS.indexOf(${code})`, out: (code) => `WORDS[${code}]` };
    const name = type.typeName?.name;
    if (name === "Int") return { wasm: "i32", into: same, out: same };
    if (ARRAYS[name]) return { wasm: "usize", array: name, into: (code) => `heap.send(${name}, ${code})` };
    const found = name && this.sources.resolve(module, name);
    if (found?.node.type === "TSTypeAliasDeclaration") return this.#crossing(found.module, found.node.typeAnnotation);
    if (found?.node.type === "TSInterfaceDeclaration") return this.#recordCrossing(found);
    const k = this.kernels.findIndex(({ node }) => node === found?.node);
    if (k < 0) return undefined;
    return { wasm: "usize", into: (code) => `${code}.address`, out: (code) => `heap.twinAt(Twin${k}, ${code})` };
  }

  /** Plain data is copied, field by field. */
  #recordCrossing({ module, name, node }) {
    if (this.#records.has(node)) return this.#records.get(node);
    const fields = node.body.body
      .filter(({ optional }) => !optional)
      .map((field) => ({ key: field.key.name, crossing: this.#crossing(module, typeOf(field)) }));
    if (fields.some(({ crossing }) => !crossing)) return undefined;
    const body = fields.map(({ key }) => `$record.${key} = cast(${key}, $record.${key});`).join(" ");
    const parameters = fields.map(({ key, crossing }) => `${key}: ${crossing.wasm}`);
    const create = this.#export(module, parameters, name, `const $record = new ${name}(); ${body} return $record;`);
    const sender = `send${this.#count}`;
    this.script.push(
      `const ${sender} = (record) => ${create}(${fields.map(({ key, crossing }) => crossing.into(`record.${key}`))});`,
    );
    // Few records ever come out, so this side is written on demand.
    const out = (code) => {
      const values = fields.map(({ key, crossing }) => {
        const value = crossing.wasm === "usize" ? `changetype<usize>(self.${key})` : `self.${key}`;
        const read = `${this.#export(module, [`self: ${name}`], crossing.wasm, `return ${value};`)}(address)`;
        return `${key}: ${crossing.array ? `heap.receive(${crossing.array}, ${read})` : crossing.out(read)}`;
      });
      return `((address) => ({ ${values} }))(${code})`;
    };
    this.#records.set(node, { wasm: "usize", sender, into: (code) => `${sender}(${code})`, out });
    return this.#records.get(node);
  }

  #bindClass(kernel) {
    const { module, node } = kernel;
    const members = node.body.body.filter(isPublic);
    const maker = members.find(({ kind }) => kind === "constructor") ?? { params: [] };
    const kept = maker.params
      .filter((parameter) => parameter.parameter && isPublic(parameter))
      .map(({ parameter, readonly }) => ({ ...parameter, readonly }));
    const lines = [
      this.#bindConstructor(kernel, maker),
      ...[...kept, ...members].map((member) => {
        if (member.kind === "constructor") return "";
        return member.type === "ClassMethod" ? this.#bindMethod(kernel, member) : this.#bindField(kernel, member);
      }),
    ];
    const parent = node.superClass && this.sources.resolve(module, node.superClass.name).node;
    const base = parent ? `Twin${this.kernels.findIndex((other) => other.node === parent)}` : "Twin";
    this.script.push(
      `class Twin${this.kernels.indexOf(kernel)} extends ${base} {\n${lines.filter(Boolean).join("\n")}\n}`,
    );
  }

  /** The parts of a call, on both sides. */
  #callOf(module, { params }) {
    const all = params
      .map(parameterOf)
      .map((parameter, k) => ({ ...parameter, name: `p${k}`, crossing: this.#crossing(module, parameter.type) }));
    if (all.some(({ crossing }) => !crossing)) return undefined;
    const source = ({ start, end }) => module.text.slice(start, end);
    const typeName = ({ type, isOptional }) =>
      (ARRAYS[type.typeName.name] ?? type.typeName.name) + (isOptional ? " | null" : "");
    return {
      all,
      declared: all.map(
        (each) => `${each.name}: ${each.crossing.wasm === "usize" ? typeName(each) : each.crossing.wasm}`,
      ),
      names: all.map(({ name }) => name),
      taken: all.map(({ name, fallback }) => (fallback ? `${name} = ${source(fallback)}` : name)),
      sent: all.map(({ name, crossing, isOptional }) =>
        isOptional ? `${name} ? ${crossing.into(name)} : 0` : crossing.into(name),
      ),
    };
  }

  #bindConstructor({ module, name }, maker) {
    const call = this.#callOf(module, maker);
    if (!call) return "";
    const create = this.#export(module, call.declared, name, `return new ${name}(${call.names});`);
    const sent = call.all.map(({ name, crossing }, k) =>
      crossing.sender ? `heap.share(${name}, ${crossing.sender})` : call.sent[k],
    );
    const remembered = call.all
      .filter(({ target, crossing }) => target.name && crossing.sender)
      .map(({ name, target }) => `twin.${target.name} = ${name};`);
    return `static create(${call.taken}) { const twin = heap.keep(this, ${create}(${sent})); ${remembered.join(" ")} return twin; }`;
  }

  #bindMethod({ module, name: owner }, method) {
    const { name } = method.key;
    const call = this.#callOf(module, method);
    const result = this.#crossing(module, method.returnType.typeAnnotation);
    if (!call || !(result?.out || result?.array)) return "";
    const expression = method.kind === "get" ? `alive(self).${name}` : `alive(self).${name}(${call.names})`;
    const value = result.wasm === "usize" ? `changetype<usize>(${expression})` : expression;
    const exported = this.#export(
      module,
      [`self: ${owner}`, ...call.declared],
      result.wasm,
      `${result.wasm === "void" ? "" : "return "}${value};`,
    );
    const head = `${method.kind === "get" ? "get " : ""}${name}(${call.taken})`;
    const invocation = `${exported}(${["this.address", ...call.sent]})`;
    // A method that takes an array first, and returns one of that kind, fills in the one that it was given.
    const target = result.array && call.all[0]?.crossing.array === result.array ? ", p0" : "";
    const code = result.array ? `heap.receive(${result.array}, ${invocation}${target})` : result.out(invocation);
    // A method that only gives a number is mostly a look-up, too cheap to bear the check.
    const sendsCopies = call.all.some(({ crossing }) => crossing.array || crossing.sender);
    const leavesGarbage = result.wasm === "void" || result.array || sendsCopies;
    return `${head} { ${leavesGarbage ? "heap.collectIfDue(); " : ""}return ${code}; }`;
  }

  #bindField({ module, name: owner }, field) {
    const name = field.name ?? field.key.name;
    const crossing = this.#crossing(module, typeOf(field, field.value));
    if (!crossing || crossing.sender) return "";
    const isObject = crossing.wasm === "usize";
    const value = isObject ? `changetype<usize>(alive(self).${name})` : `alive(self).${name}`;
    const read = `${this.#export(module, [`self: ${owner}`], crossing.wasm, `return ${value};`)}(this.address)`;
    const code = crossing.array ? `heap.view(${crossing.array}, ${read})` : crossing.out(read);
    if (field.readonly) return `#${name}; get ${name}() { return this.#${name} ??= ${code}; }`;
    if (isObject) return `get ${name}() { return ${code}; }`;
    const write = this.#export(
      module,
      [`self: ${owner}`, `value: ${crossing.wasm}`],
      "void",
      `alive(self).${name} = value;`,
    );
    return `get ${name}() { return ${code}; } set ${name}(value) { ${write}(this.address, ${crossing.into("value")}); }`;
  }
}
