// Rewrites the TypeScript of a kernel as AssemblyScript, line for line, so that the compiler's errors name our own lines.
// Only spelling changes here. AssemblyScript checks the types, and refuses what it cannot compile.
import { dirname, relative } from "node:path";
import { childrenOf, isProblem } from "./sources.mjs";

export const ARRAYS = {
  Float64Array: "Numbers<f64,f64>",
  Float32Array: "Numbers<f32,f64>",
  Int32Array: "Numbers<i32,i32>",
  Int8Array: "Numbers<i8,i32>",
  Uint8Array: "Numbers<u8,i32>",
};

const TYPES = { ...ARRAYS, Int: "i32" };

/** Strings are only ever compared, so each becomes its position in this list. */
export class Words {
  list = [];

  numberOf(word) {
    if (!this.list.includes(word)) this.list.push(word);
    return this.list.indexOf(word);
  }
}

const isWholeLiteral = ({ extra, value }) => /^0x/.test(extra.raw) || (!/[.e]/.test(extra.raw) && value < 2 ** 31);
const isZero = (node) => node.type === "NumericLiteral" && node.value === 0;
export const isWordUnion = (node) => node.types?.every((type) => type.literal?.type === "StringLiteral") === true;
const reference = (name, typeParameters) => ({ type: "TSTypeReference", typeName: { name }, typeParameters });

/** Of a field or a parameter: as written, or as its first value shows. `0` is an `Int`, and `0.0` a `number`. */
export function typeOf(declared, value) {
  if (declared.typeAnnotation) return declared.typeAnnotation.typeAnnotation;
  if (value?.type === "UnaryExpression") return typeOf(declared, value.argument);
  if (value?.type === "NewExpression") return reference(value.callee.name, value.typeParameters);
  if (value?.type === "BooleanLiteral") return { type: "TSBooleanKeyword" };
  if (value?.type === "NumericLiteral" && isWholeLiteral(value)) return reference("Int");
  if (value?.type === "NumericLiteral" || value?.name === "Infinity") return { type: "TSNumberKeyword" };
  throw new Error(`line ${declared.loc.start.line} needs a type annotation`);
}

export function parameterOf(node) {
  const inner = node.parameter ?? node;
  const { left: target = inner, right: fallback } = inner;
  return { target, fallback, type: typeOf(target, fallback), isField: inner !== node, isOptional: target.optional };
}

function hasEffect(node) {
  return /^(Update|Assignment|Call)Expression$/.test(node.type) || childrenOf(node).some(hasEffect);
}

export function translate(module, sources, words) {
  let inherited = [];
  const { text } = module;
  const lineBreaks = (from, to) => text.slice(from, to).replace(/[^\n]/g, "");
  const unpack = (pattern, source) =>
    pattern.properties.map(({ key, value }) => `${value.name} = ${source}.${key.name}`).join(", ");
  const list = (nodes) => nodes.map(print).join(", ");
  const typeArguments = ({ typeParameters }) => (typeParameters ? `<${list(typeParameters.params)}>` : "");
  const field = (name, type, value) => `${name}: ${print(type)} = ${value ? print(value) : `blank<${print(type)}>()`};`;

  function callable(node, opening = "") {
    const unpacking = [opening];
    const parameters = node.params.map(parameterOf).map(({ target, fallback, type, isField, isOptional }) => {
      const name = target.name ?? `$${target.start}`;
      if (!target.name) unpacking.push(`const ${unpack(target, name)};`);
      const ending = isOptional ? " | null = null" : fallback ? ` = ${print(fallback)}` : "";
      return `${isField ? "public " : ""}${name}: ${print(type)}${ending}`;
    });
    const result = node.returnType ? `: ${print(node.returnType.typeAnnotation)}` : "";
    const body = node.body.type === "BlockStatement" ? print(node.body).slice(1) : `return ${print(node.body)};}`;
    return `(${parameters.join(", ")})${result} {${lineBreaks(node.start, node.body.start)}${unpacking.join("")}${body}`;
  }

  /** AssemblyScript evaluates the target of `+=` twice. */
  function refuseEffects(target) {
    if (childrenOf(target).some(hasEffect))
      throw new Error(`line ${target.loc.start.line} has a side effect in its target`);
  }

  const rules = {
    ClassDeclaration(node) {
      inherited = isProblem(node) ? sources.resolve(module, "Problem").node.body.body.map(({ key }) => key.name) : [];
      const parent = isProblem(node) ? "Problem" : node.superClass?.name;
      const generics = node.typeParameters ? print(node.typeParameters) : "";
      return `class ${node.id.name}${generics}${parent ? ` extends ${parent}` : ""} ${print(node.body)}`;
    },
    ClassProperty: (node) =>
      inherited.includes(node.key.name) ? "" : field(node.key.name, typeOf(node, node.value), node.value),
    ClassMethod(node) {
      const opening = node.kind === "constructor" && inherited.length > 0 ? "super();" : "";
      return `${node.kind === "get" ? "get " : ""}${node.key.name}${callable(node, opening)}`;
    },
    ObjectExpression: (node) => `{${list(node.properties.filter(({ value }) => value?.name !== "undefined"))}}`,
    FunctionDeclaration: (node) => `function ${node.id.name}${callable(node)}`,
    TSInterfaceDeclaration: (node) => `class ${node.id.name} ${print(node.body)}`,
    TSPropertySignature: (node) => (node.optional ? "" : field(node.key.name, typeOf(node))),
    TSTypeReference: (node) => TYPES[node.typeName.name] ?? node.typeName.name + typeArguments(node),
    TSUnionType: (node) => (isWordUnion(node) ? "i32" : undefined),
    TSTypeOperator: (node) => print(node.typeAnnotation),
    TSNumberKeyword: () => "f64",
    TSBooleanKeyword: () => "bool",
    TSUndefinedKeyword: () => "null",
    Identifier: (node) => (node.name === "undefined" ? "null" : undefined),
    StringLiteral: (node) => String(words.numberOf(node.value)),
    NumericLiteral: (node) => (isWholeLiteral(node) ? String(node.value | 0) : node.value.toExponential()),
    NewExpression: (node) =>
      `new ${ARRAYS[node.callee.name] ?? node.callee.name}${typeArguments(node)}(${list(node.arguments)})`,
    MemberExpression: ({ object, property }) =>
      ["Math", "Number"].includes(object.name) ? `${object.name}_${property.name}` : undefined,
    TSAsExpression: (node) => `changetype<${print(node.typeAnnotation)}>(${print(node.expression)})`,
    UpdateExpression: (node) => refuseEffects(node.argument),
    AssignmentExpression({ operator, left, right }) {
      if (operator !== "=") refuseEffects(left);
      const isLogical = operator === "&&=" || operator === "||=";
      return isLogical ? `${print(left)} = ${print(left)} ${operator.slice(0, 2)} (${print(right)})` : undefined;
    },
    VariableDeclarator({ id, init }) {
      if (id.type !== "ObjectPattern") return undefined;
      return `$${id.start} = ${print(init)}, ${unpack(id, `$${id.start}`)}`;
    },
    // A fact about a problem is computed afresh, where JavaScript would remember it.
    VariableDeclaration({ declarations: [{ id, init }] }) {
      return init?.callee?.name === "perProblem" ? `function ${id.name}${callable(init.arguments[0])}` : undefined;
    },
    CallExpression({ callee, arguments: values }) {
      if (callee.object?.name !== "Math" || !["min", "max", "abs"].includes(callee.property.name)) return undefined;
      const { name } = callee.property;
      const [first, ...rest] = values.map(print);
      return name === "abs" ? `abs(${first})` : rest.reduce((left, right) => `${name}(${left}, ${right})`, first);
    },
    BinaryExpression({ operator, left, right }) {
      if (operator === "/") return `(f64(${print(left)}) / (${print(right)}))`;
      if (operator === "**") return right.value === 2 ? `square(${print(left)})` : `Math_pow(${list([left, right])})`;
      if (operator === "|" && isZero(right)) return `i32(${print(left)})`;
      if (operator === ">>>" && isZero(right)) return `u32(${print(left)})`;
      return /^(<<|>>>?|[&|^])$/.test(operator) ? `i32((${print(left)}) ${operator} (${print(right)}))` : undefined;
    },
    // Only so does AssemblyScript see that the loop never falls through.
    ForStatement: (node) => (node.init || node.test || node.update ? undefined : `while (true) ${print(node.body)}`),
  };

  function print(node) {
    const rewritten = rules[node.type]?.(node);
    if (rewritten !== undefined) {
      const lostLines = node.loc ? node.loc.end.line - node.loc.start.line - rewritten.split("\n").length + 1 : 0;
      return rewritten + "\n".repeat(Math.max(0, lostLines));
    }
    let [result, at] = ["", node.start];
    for (const child of childrenOf(node).filter((child, k, all) => child.start !== all[k - 1]?.start)) {
      result += text.slice(at, child.start) + print(child);
      at = child.end;
    }
    return result + text.slice(at, node.end);
  }

  const imports = [...module.imports].filter(([name]) => module.used.has(name));
  const from = (path) => `./${relative(dirname(module.path), path).replaceAll("\\", "/").replace(/\.ts$/, "")}`;
  let [result, at] = [imports.map(([name, path]) => `import { ${name} } from "${from(path)}";`).join(""), 0];
  for (const node of [...module.declarations.values()].filter(({ isUsed }) => isUsed)) {
    try {
      result += `${lineBreaks(at, node.start)}export ${print(node)}`;
    } catch (error) {
      throw new Error(`${module.path}: ${error.message}`, { cause: error });
    }
    at = node.end;
  }
  return result;
}
