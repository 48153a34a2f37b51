// The words that open a section, which are also fair names for variables and rows.
import { decodeBytes } from "../../model/encoding.js";
import { NameTable } from "../../model/name-table.js";
import { findLineEnd } from "../ascii.js";

const SPELLINGS = {
  minimize: ["minimize", "minimise", "minimum", "min"],
  maximize: ["maximize", "maximise", "maximum", "max"],
  constraints: ["subject to", "such that", "subjectto", "s.t.", "s.t", "st.", "st", "lazy constraints", "user cuts"],
  unsupported: ["general constraints", "general constraint", "gencons", "genconstrs", "pwlobj", "pwl", "scenario"],
  bounds: ["bounds", "bound"],
  generals: ["generals", "general", "gen", "integers", "integer", "ints", "int"],
  binaries: ["binaries", "binary", "bins", "bin"],
  semi: ["semi-continuous", "semi continuous", "semicontinuous", "semis", "semi"],
  semiIntegers: ["semi-integer", "semi integer", "semi-integers", "semi integers"],
  sos: ["sos", "sos1", "sos2"],
  end: ["end"],
} as const;

export type Section = keyof typeof SPELLINGS;

export interface Keyword {
  readonly section: Section;
  readonly text: string;
  /** Whether it is one word, and so could be a name. */
  readonly isWord: boolean;
  /** The line after it, without any comment. */
  readonly rest: string;
}

const SECTION_OF = new Map(
  Object.entries(SPELLINGS).flatMap(([section, words]) => words.map((word) => [word as string, section as Section])),
);
const firstWord = (spelling: string): string => spelling.split(/[ -]/)[0];
const FIRST_WORDS = new NameTable();
for (const spelling of SECTION_OF.keys()) FIRST_WORDS.intern(firstWord(spelling));

const LONGEST_WORD = 14;
const folded = new Uint8Array(LONGEST_WORD);

/** Whether a name could be taken for the start of a section. */
export function isReserved(name: string): boolean {
  return FIRST_WORDS.indexOf(name.toLowerCase()) >= 0;
}

/** The keyword that the word from `start` to `wordEnd` opens, if any. Costs little when there is none. */
export function keywordAt(bytes: Uint8Array, start: number, wordEnd: number, end: number): Keyword | undefined {
  const length = wordEnd - start;
  if (length > LONGEST_WORD) return undefined;
  for (let k = 0; k < length; k++) folded[k] = bytes[start + k] | 32;
  if (FIRST_WORDS.indexOfBytes(folded, 0, length) < 0) return undefined;
  const line = decodeBytes(bytes, start, findLineEnd(bytes, start, Math.min(end, start + 200))).split("\\")[0];
  const pair = /^[a-z]+(?:-|[ \t]+)[a-z]+(?![^\s:])/i.exec(line)?.[0] ?? "";
  for (const text of [pair, line.slice(0, length)]) {
    const section = SECTION_OF.get(text.toLowerCase().replace(/\s+/, " "));
    if (section) return { section, text, isWord: text !== pair, rest: line.slice(text.length).trim() };
  }
  return undefined;
}
