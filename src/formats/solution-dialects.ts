// How each solver lays out a solution file. A dialect reads one trimmed line at a time.

export interface Entry {
  readonly name: string;
  readonly value: string;
}

/** After a "header", a file with no entries is the solution of all zeros. */
type Line = Entry | "header" | "skip" | "end" | "no solution";
type IsVariable = (name: string) => boolean;

export interface Dialect {
  read(line: string, isVariable: IsVariable): Line;
  /** Rows may come before the variables, under the same names. */
  readonly repeatsNames?: boolean;
}

const OUR_HEADER = /^variable name\s+variable value$/i;
const CBC_HEADER = /^(optimal|stopped|(integer )?infeasible|unbounded|status unknown).* - objective value/i;
const OTHER_HEADER = /^(=obj=|objective value\s*:|solution status\s*:|#\s*objective value\s*=)/i;
const NO_SOLUTION = /^(=infeas=|no solution available)/i;

export function dialectOf(lines: readonly string[]): Dialect {
  const first = lines.find((line) => line.trim() !== "")?.trim() ?? "";
  if (CBC_HEADER.test(first)) return { read: readCbc, repeatsNames: true };
  if (/^(model status|# primal solution values)$/i.test(first)) return highs();
  if (/^<(\?xml|CPLEXSolution)/.test(first)) return cplex();
  return pairs();
}

/** The value is the last word, so a name may hold spaces. */
function lastWord(line: string): Entry {
  let at = line.length;
  while (at > 0 && line[at - 1] !== " " && line[at - 1] !== "\t") at--;
  return at === 0 ? { name: line, value: "" } : { name: line.slice(0, at).trimEnd(), value: line.slice(at) };
}

/** Ours, Gurobi's, SCIP's and MIPLIB's, and what people type: `x = 1`, `x,1`, or a comment after the value. */
function pairs(): Dialect {
  return {
    read(line, isVariable) {
      if (OUR_HEADER.test(line)) return "header";
      const entry = lastWord(line);
      if (entry.value !== "" && !entry.value.startsWith("#") && isVariable(entry.name)) return entry;
      if (NO_SOLUTION.test(line)) return "no solution";
      if (OTHER_HEADER.test(line)) return "header";
      if (line.startsWith("#")) return "skip";
      if (line.startsWith('"') && entry.name.endsWith('"')) return entry;
      const bare = line.replace(/\s(\(obj:|#).*/, "").trimEnd();
      const spaced = lastWord(bare);
      if (isVariable(spaced.name)) return spaced;
      const [, name, value] = /^(.*)[=:,;]([^=:,;]*)$/.exec(bare) ?? [];
      return name !== undefined && (spaced.value === "" || isVariable(name.trim()))
        ? { name: name.trim(), value: value.trim() }
        : spaced;
    },
  };
}

/** An index, the name, the value and the reduced cost; ** marks a value outside its bounds. */
function readCbc(line: string): Line {
  if (CBC_HEADER.test(line)) return "header";
  return lastWord(lastWord(line.replace(/^(\*\*)?\s*\d+\s+/, "")).name);
}

/** Only the primal values of the columns count. A negative count means that each line ends with an index. */
function highs(): Dialect {
  let layout: "dense" | "sparse" | undefined;
  return {
    read(line, isVariable) {
      if (layout === undefined) {
        if (/^none$/i.test(line)) return "no solution";
        if (!/^# columns/i.test(line)) return "skip";
        layout = line.includes("-") ? "sparse" : "dense";
        return "header";
      }
      const entry = lastWord(layout === "sparse" ? lastWord(line).name : line);
      if (/^# (rows|dual|basis)/i.test(line)) return "end";
      return line.startsWith("#") && !isVariable(entry.name) ? "skip" : entry;
    },
  };
}

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** CPLEX writes XML with one variable a line, and may write several solutions, the best first. */
function cplex(): Dialect {
  const attribute = (line: string, pattern: RegExp): string =>
    (pattern.exec(line)?.[1] ?? "").replace(/&(lt|gt|amp|quot|apos);/g, (_, entity: string) => ENTITIES[entity]);
  return {
    read(line) {
      if (line.startsWith("</variables")) return "end";
      if (!line.startsWith("<variable ")) return "skip";
      return { name: attribute(line, /\sname="([^"]*)"/), value: attribute(line, /\svalue="([^"]*)"/) };
    },
  };
}
