// A week's shift roster: every shift is staffed, nobody is overworked, and few wishes for a day off are refused.
import { Model, solve, sum } from "local-mip";

const nurses = ["Ada", "Ben", "Cleo", "Dev", "Eli", "Fay", "Gus", "Hana"];
const days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const needed = { early: 2, late: 2, night: 1 };
const shifts = Object.keys(needed);
const wishesOff = { Ada: ["Sat", "Sun"], Ben: ["Sat"], Cleo: ["Mon", "Sat"], Eli: ["Sat", "Sun"], Gus: ["Wed"] };

const model = new Model("roster");
const works = model.binaries("works", [nurses, days, shifts]);
for (const day of days) {
  for (const shift of shifts) {
    const onDuty = sum(nurses, (nurse) => works[nurse][day][shift]);
    model.constrain(onDuty, "=", needed[shift], `staff ${day} ${shift}`);
  }
}
for (const nurse of nurses) {
  const week = works[nurse];
  model.range(4, sum(week), 5, `workload ${nurse}`);
  for (const [d, day] of days.entries()) {
    model.constrain(sum(week[day]), "<=", 1);
    if (d > 0) model.constrain(week[days[d - 1]].night.plus(week[day].early), "<=", 1);
  }
}
model.minimize(sum(Object.entries(wishesOff), ([nurse, off]) => sum(off, (day) => works[nurse][day])));

const result = await solve(model, { stepLimit: 10_000 });
if (!result.hasSolution) throw new Error(`no roster: ${result.status}`);

const printRow = (cells) => console.log(cells.map((cell) => cell.padEnd(7)).join(""));
printRow(["", ...days]);
for (const nurse of nurses) {
  printRow([nurse, ...days.map((day) => shifts.find((shift) => result.value(works[nurse][day][shift])) ?? "-")]);
}
console.log(`Wishes refused: ${result.objective} (${result.status})`);
