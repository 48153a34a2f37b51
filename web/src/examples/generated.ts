// Examples made from a fixed seed, so that they are the same for everyone and cost no download.

/** Returns a function that draws whole numbers from `low` to `high`. */
export function dice(seed: number): (low: number, high: number) => number {
  let state = seed;
  return (low, high) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return low + Math.floor((state / 2 ** 32) * (high - low + 1));
  };
}

export const range = (count: number): number[] => Array.from({ length: count }, (_, at) => at + 1);

export function binaryProgram(sense: string, objective: string[], rows: string[], names: string[]): string {
  return [sense, objective.join(" + "), "Subject To", ...rows, "Binary", names.join(" "), "End\n"].join("\n");
}

export function assignmentText(): string {
  const roll = dice(5);
  const machines = range(50).map((): string[] => []);
  const costs: string[] = [];
  const names: string[] = [];
  const jobRows = range(2000).map((job) => {
    const choices = machines.map((load, machine) => {
      const name = `job${job}_m${machine + 1}`;
      const hours = roll(5, 25);
      load.push(`${hours} ${name}`);
      costs.push(`${60 - 2 * hours + roll(0, 20)} ${name}`);
      return name;
    });
    names.push(choices.join(" "));
    return `job${job}: ${choices.join(" + ")} = 1`;
  });
  const machineRows = machines.map((load, machine) => `hours_m${machine + 1}: ${load.join(" + ")} <= 520`);
  return binaryProgram("Minimize", costs, [...jobRows, ...machineRows], names);
}

export function examsText(): string {
  const roll = dice(3);
  const exams = range(60);
  const slots = range(6);
  const sits = (exam: number, slot: number): string => `exam${exam}_slot${slot}`;
  const rows = exams.map((exam) => `hold_exam${exam}: ${slots.map((slot) => sits(exam, slot)).join(" + ")} = 1`);
  for (const exam of exams) {
    // The first seven exams all clash with each other, and there are only six slots.
    const clashing = range(exam - 1).filter(() => exam <= slots.length + 1 || roll(1, 100) <= 35);
    for (const other of clashing) {
      rows.push(
        ...slots.map((slot) => `clash_${other}_${exam}_slot${slot}: ${sits(other, slot)} + ${sits(exam, slot)} <= 1`),
      );
    }
  }
  const lateness = exams.flatMap((exam) => slots.map((slot) => `${slot} ${sits(exam, slot)}`));
  const names = exams.flatMap((exam) => slots.map((slot) => sits(exam, slot)));
  return binaryProgram("Minimize", lateness, rows, names);
}
