// A nurse roster with three shifts a day. Each person's rules are hard; cover is soft, so a roster always exists.
import { sum } from "../../dist/index.js";

const SHIFTS = 3;
const SHORTAGE_COST = 100;
const LONGEST_RUN = 5;
const SATURDAY = 5;
const SHARE_ON_SHIFT = [0.26, 0.22, 0.14];

/** `shifts[day][shift]` are one person's binaries. */
function addPersonalRules(model, shifts, weeks) {
  const works = shifts.map((ofDay) => sum(ofDay));
  for (let day = 0; day < works.length; day++) {
    model.constrain(works[day], "<=", 1);
    if (day + LONGEST_RUN < works.length)
      model.constrain(sum(works.slice(day, day + LONGEST_RUN + 1)), "<=", LONGEST_RUN);
    // No shift is followed by an earlier one on the next day.
    for (let shift = 1; shift < SHIFTS && day + 1 < works.length; shift++) {
      model.constrain(sum([shifts[day][shift], ...shifts[day + 1].slice(0, shift)]), "<=", 1);
    }
    // No single day on, and no single day off.
    if (day > 0 && day + 1 < works.length) model.range(0, works[day - 1].minus(works[day]).plus(works[day + 1]), 1);
  }
  model.range(3 * weeks, sum(works), Math.floor(4.5 * weeks));
  model.constrain(sum(shifts.map((ofDay) => ofDay[SHIFTS - 1])), "<=", Math.ceil(1.25 * weeks));

  const weekends = Array.from({ length: weeks }, () => model.binary());
  for (const [week, worksWeekend] of weekends.entries()) {
    for (const day of [SATURDAY, SATURDAY + 1]) model.constrain(works[7 * week + day], "<=", worksWeekend);
  }
  model.constrain(sum(weekends), "<=", Math.ceil(weeks / 2));
}

export function roster(model, random, { people, weeks }) {
  const days = 7 * weeks;
  const dislike = () => (random.below(3) === 0 ? 1 + random.below(5) : 0);
  const shifts = model.binaries("works", [people, days, SHIFTS], { cost: dislike });
  for (const ofPerson of shifts) addPersonalRules(model, ofPerson, weeks);
  for (let day = 0; day < days; day++) {
    for (const [shift, share] of SHARE_ON_SHIFT.entries()) {
      const demand = Math.round(people * share * (day % 7 >= SATURDAY ? 0.75 : 1) * (0.9 + 0.3 * random.float()));
      const shortage = model.integer(`short(${day},${shift})`, { upper: demand, cost: SHORTAGE_COST });
      const present = sum(shifts.map((ofPerson) => ofPerson[day][shift]));
      model.constrain(present.plus(shortage), ">=", demand, `cover(${day},${shift})`);
    }
  }
}
