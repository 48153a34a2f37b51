// A packing: one binary for each place and way in which a crate can stand, and one row for each square of deck.
import { binaryProgram, dice, range } from "./generated.js";

export const DECK = { width: 18, height: 12 };

const roll = dice(11);

export const CRATES = range(30).map(() => {
  const width = roll(2, 5);
  const height = roll(2, 4);
  return { width, height, value: Math.round((width * height * roll(80, 120)) / 10) };
});

export interface Placement {
  /** Of its variable. */
  readonly name: string;
  readonly crate: number;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export const PLACEMENTS: Placement[] = CRATES.flatMap((size, crate) =>
  (size.width === size.height ? [false] : [false, true]).flatMap((isTurned) => {
    const [width, height] = isTurned ? [size.height, size.width] : [size.width, size.height];
    return range(DECK.width - width + 1).flatMap((column) =>
      range(DECK.height - height + 1).map((row) => {
        const name = `crate${crate + 1}_x${column}_y${row}${isTurned ? "_turned" : ""}`;
        return { name, crate, x: column - 1, y: row - 1, width, height };
      }),
    );
  }),
);

export function cratesText(): string {
  const ofCrate = CRATES.map((): string[] => []);
  const onSquare = range(DECK.width * DECK.height).map((): string[] => []);
  for (const { name, crate, x, y, width, height } of PLACEMENTS) {
    ofCrate[crate].push(name);
    for (let row = y; row < y + height; row++) {
      for (let column = x; column < x + width; column++) onSquare[row * DECK.width + column].push(name);
    }
  }
  const atMostOne = (label: string, groups: string[][]): string[] =>
    groups.map((names, at) => `${label}${at + 1}: ${names.join(" + ")} <= 1`);
  return binaryProgram(
    "Maximize",
    PLACEMENTS.map(({ name, crate }) => `${CRATES[crate].value} ${name}`),
    [...atMostOne("crate", ofCrate), ...atMostOne("square", onSquare)],
    ofCrate.flat(),
  );
}
