// Large models written straight to a file, since their text may be longer than any string.
import { closeSync, openSync, writeSync } from "node:fs";

const ENTRIES_PER_COLUMN = 10;
const ENTRIES_PER_ROW = 20;

function writePieces(path, pieces) {
  const file = openSync(path, "w");
  let text = "";
  for (const piece of pieces) {
    text += piece;
    if (text.length < 1 << 20) continue;
    writeSync(file, text);
    text = "";
  }
  writeSync(file, text);
  closeSync(file);
}

/** Weighted covering in MPS, at over 30 bytes a nonzero. Each column meets one random row in each band of rows. */
export function writeCovering(path, nonzeros, random) {
  const columns = Math.ceil(nonzeros / ENTRIES_PER_COLUMN);
  const band = Math.ceil(nonzeros / ENTRIES_PER_ROW / ENTRIES_PER_COLUMN);
  const rows = band * ENTRIES_PER_COLUMN;
  function* pieces() {
    yield "NAME covering\nROWS\n N cost\n";
    for (let i = 0; i < rows; i++) yield ` G cover_${i}\n`;
    yield "COLUMNS\n";
    for (let j = 0; j < columns; j++) {
      yield `    pick_${j}  cost  ${1 + random.below(100)}\n`;
      for (let k = 0; k < ENTRIES_PER_COLUMN; k++) {
        // The first columns sweep the rows, so that no row is left empty.
        const row = k * band + (j < band ? j : random.below(band));
        yield `    pick_${j}  cover_${row}  ${2 + random.below(8)}\n`;
      }
    }
    yield "RHS\n";
    for (let i = 0; i < rows; i++) yield `    rhs  cover_${i}  2\n`;
    yield "BOUNDS\n";
    for (let j = 0; j < columns; j++) yield ` BV bnd  pick_${j}\n`;
    yield "ENDATA\n";
  }
  writePieces(path, pieces());
}

/** A knapsack in LP, with its objective, its row and its list of binaries each on one line. */
export function writeLongRow(path, terms, random) {
  function* pieces() {
    yield "Maximize\n value:";
    for (let j = 0; j < terms; j++) yield ` + ${1 + random.below(100)} x${j}`;
    yield "\nSubject To\n weight:";
    for (let j = 0; j < terms; j++) yield ` + ${1 + random.below(100)} x${j}`;
    yield ` <= ${10 * terms}\nBinaries\n`;
    for (let j = 0; j < terms; j++) yield ` x${j}`;
    yield "\nEnd\n";
  }
  writePieces(path, pieces());
}
