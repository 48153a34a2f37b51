/** The Luby sequence 1, 1, 2, 1, 1, 2, 4, ..., counted from 0: restart lengths that suit any run-time distribution. */
export function luby(position: number): number {
  for (let rank = position + 1; ; ) {
    const power = 2 ** Math.floor(Math.log2(rank + 1));
    if (power === rank + 1) return power / 2;
    rank -= power - 1;
  }
}
