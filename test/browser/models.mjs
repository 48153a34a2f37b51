// Models in LP format, for the browser and report tests.

/** Its optimum is 23, with a and b taken. */
export const KNAPSACK = `Maximize
 value: 10 a + 13 b + 7 c + 4 d
Subject To
 weight: 3 a + 4 b + 3 c + 2 d <= 7
Binary
 a b c d
End
`;

/** The fault is on line 4. */
export const FAULTY = KNAPSACK.replace("<= 7", "<= <= 7");

export const MARKUP = `</script><img/src/onerror=alert("x")>`;

/** In MPS, which allows such names. Its one row cannot hold when `demand` is above 1. */
export const markupModel = (demand) => `NAME ${MARKUP}
ROWS
 N cost
 G row${MARKUP}
COLUMNS
 x${MARKUP} cost 1 row${MARKUP} 1
RHS
 rhs row${MARKUP} ${demand}
BOUNDS
 UP bound x${MARKUP} 1
ENDATA
`;

/** Each call of `terms` gives a sum of all the items, with other weights. */
function weightedItems(itemCount) {
  let state = 1;
  const draw = () => {
    state = (state * 48271) % 2147483647;
    return 1 + (state % 1000);
  };
  const names = Array.from({ length: itemCount }, (_, item) => `x${item}`);
  return { names: names.join(" "), terms: () => names.map((name) => `${draw()} ${name}`).join(" + ") };
}

/** A multi-row knapsack with a continuous overrun: easy to satisfy, far too hard to prove in a test's time. */
export function hardModel(itemCount = 300, rowCount = 20) {
  const { names, terms } = weightedItems(itemCount);
  const rows = Array.from({ length: rowCount }, (_, row) => `r${row}: ${terms()} - overrun <= ${125 * itemCount}`);
  return ["Maximize", `${terms()} - 5 overrun`, "Subject To", ...rows, "Binary", names, "End\n"].join("\n");
}

/** A market split, which no search solves or refutes. As nothing makes progress, HiGHS soon gets its turn. */
export function marketSplit() {
  const { names, terms } = weightedItems(100);
  const rows = Array.from({ length: 12 }, (_, row) => `r${row}: ${terms()} = 25000`);
  return ["Maximize", terms(), "Subject To", ...rows, "Binary", names, "End\n"].join("\n");
}

/** Long names and long numbers, to strain a table. It has no solution when `demand` is above 2,469,135,780. */
export const wideModel = (demand) => `Minimize
 cost: 1234.5678 tonnes_shipped_from_the_northern_plant_in_week_1 + 8765.4321 tonnes_shipped_from_the_southern_plant_in_week_1
Subject To
 demand_of_all_customers_in_the_region_in_week_1: tonnes_shipped_from_the_northern_plant_in_week_1
  + tonnes_shipped_from_the_southern_plant_in_week_1 >= ${demand}
 capacity_of_the_northern_plant_in_week_1: tonnes_shipped_from_the_northern_plant_in_week_1 <= 1234567890
Bounds
 tonnes_shipped_from_the_southern_plant_in_week_1 <= 1234567890
End
`;
