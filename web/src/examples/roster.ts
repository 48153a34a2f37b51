// A roster with too many wishes to grant: soft rows, and two objectives in order of priority.
import { Model, sum } from "local-mip";

const NURSES = ["Ada", "Ben", "Cleo", "Dev", "Eli"];
const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const DAILY_WAGES = [210, 180, 195, 170, 225];
const WISHES_OFF = [["Sat", "Sun"], ["Sat"], ["Mon", "Sat"], ["Sat", "Sun"], ["Wed", "Sun"]];
const ON_DUTY = 3;

export function rosterModel(): Model {
  const model = new Model("roster");
  const works = model.binaries("works", [NURSES, DAYS]);
  for (const day of DAYS) {
    const onDuty = sum(NURSES, (nurse) => works[nurse][day]);
    model.constrain(onDuty, "=", ON_DUTY, `staff on ${day}`);
  }
  for (const [at, nurse] of NURSES.entries()) {
    model.range(3, sum(works[nurse]), 5, `days of ${nurse}`);
    for (const day of WISHES_OFF[at]) {
      model.constrain(works[nurse][day], "<=", 0, { name: `${nurse} off on ${day}`, priority: 2 });
    }
  }
  const wages = sum(NURSES, (nurse, at) => sum(works[nurse]).times(DAILY_WAGES[at]));
  const weekends = NURSES.map((nurse) => works[nurse].Sat.plus(works[nurse].Sun));
  model.addObjective("minimize", wages, { name: "wages", priority: 1 });
  model.addObjective("minimize", model.max(weekends), { name: "most weekend days of anyone" });
  return model;
}
