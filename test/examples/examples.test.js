import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runNode } from "../api/helpers.js";

const total = (numbers) => numbers.reduce((sum, number) => sum + Number(number), 0);

/** A table of data that an example declares. */
function dataOf(example, name) {
  const source = readFileSync(new URL(`../../examples/${example}`, import.meta.url), "utf8");
  return new Function(`return ${new RegExp(`const ${name} = (\\{.*?\n\\});`, "s").exec(source)[1]}`)();
}

/** What each example prints is checked against the problem as its opening comment states it. */
const checks = {
  "roster.mjs"(lines) {
    const weeks = lines.slice(1, -1).map((line) => line.trim().split(/ +/).slice(1));
    expect(weeks).toHaveLength(8);
    for (let day = 0; day < 7; day++) {
      const onDuty = weeks.map((week) => week[day]).sort();
      expect(onDuty).toEqual(["-", "-", "-", "early", "early", "late", "late", "night"]);
    }
    for (const week of weeks) {
      expect([2, 3]).toContain(week.filter((shift) => shift === "-").length);
      expect(week.join()).not.toContain("night,early");
    }
    expect(lines.at(-1)).toMatch(/^Wishes refused: \d/);
  },
  "bin-packing.mjs"([heading, ...lines]) {
    const vans = lines.map((line) => line.split(" = ")[1].split(" + "));
    expect(heading).toBe(`18 parcels in ${vans.length} vans of 100 kg`);
    expect(new Set(vans.flat()).size).toBe(18);
    for (const van of vans) expect(total(van)).toBeLessThanOrEqual(100);
  },
  "facility-location.mjs"([heading, ...lines]) {
    expect(heading).toMatch(/^Total cost \d/);
    const received = (shop) => total(lines.map((line) => line.match(`${shop} ([\\d.]+)`)?.[1] ?? 0));
    const demands = { Harbour: 25, Market: 40, Airport: 15, Station: 35, Campus: 30, Stadium: 20 };
    for (const [shop, demand] of Object.entries(demands)) expect(received(shop)).toBeGreaterThan(demand - 0.3);
  },
  "delivery-routes.mjs"([found, heading, ...lines]) {
    expect(found).toContain("up to 5 routes on 21 nodes with capacities and time windows");
    const places = dataOf("delivery-routes.mjs", "places");
    const minutes = (from, to) => Math.round(Math.hypot(...places[from].at.map((x, k) => x - places[to].at[k])));
    const routes = lines.map((line) => line.split(" -> ").map((stop) => stop.split(" at ")));
    expect(routes.length).toBeLessThanOrEqual(5);
    expect(["Depot", ...routes.flat().map(([shop]) => shop)].sort()).toEqual(Object.keys(places).sort());
    let driven = 0;
    for (const route of routes) {
      let [from, leaving] = ["Depot", 0];
      for (const [shop, arrival] of route) {
        const [opens, closes] = places[shop].window;
        expect(Number(arrival)).toBeGreaterThanOrEqual(Math.max(opens, leaving + minutes(from, shop)));
        expect(Number(arrival)).toBeLessThanOrEqual(closes);
        driven += minutes(from, shop);
        [from, leaving] = [shop, Number(arrival) + 10];
      }
      driven += minutes(from, "Depot");
      expect(total(route.map(([shop]) => places[shop].crates))).toBeLessThanOrEqual(40);
    }
    expect(heading).toBe(`${driven} minutes of driving`);
  },
  "job-shop.mjs"([found, heading, ...lines]) {
    expect(found).toContain("4 machines for 24 operations");
    const slots = lines.flatMap((line) => {
      const machine = line.split(":")[0];
      const own = [...line.matchAll(/(\w+) (\d+)-(\d+)/g)].map(([, order, start, end]) => ({
        machine,
        order,
        start: +start,
        end: +end,
      }));
      for (let k = 1; k < own.length; k++) expect(own[k].start).toBeGreaterThanOrEqual(own[k - 1].end);
      return own;
    });
    for (const [order, steps] of Object.entries(dataOf("job-shop.mjs", "orders"))) {
      let ready = 0;
      for (const [machine, minutes] of Object.entries(steps)) {
        const { start, end } = slots.find((slot) => slot.order === order && slot.machine === machine);
        expect([start >= ready, end - start]).toEqual([true, minutes]);
        ready = end;
      }
    }
    expect(heading).toBe(`Done after ${Math.max(...slots.map(({ end }) => end))} minutes`);
  },
  "solve-file.mjs"(lines) {
    expect(lines.join("\n")).toMatch(/ s: \S+ by .*Status (feasible|optimal).*Variable name/s);
  },
  "several-seeds.mjs"(lines) {
    const [first, second, third, fourth, polished] = lines.map((line) => Number(line.split(": ")[1]));
    expect(polished).toBeGreaterThanOrEqual(Math.max(first, second, third, fourth));
  },
  "ported-from-cpp.mjs"(lines) {
    expect(lines.at(-1)).toBe(`Objective: ${lines.at(-2).split("obj*: ")[1]}`);
  },
};

const examples = readdirSync(new URL("../../examples", import.meta.url)).filter((name) => name.endsWith(".mjs"));

test.each(examples)("%s prints a valid answer", async (name) => {
  const { stdout, stderr } = await runNode(`examples/${name}`);
  expect(stderr).toBe("");
  checks[name](stdout.trimEnd().split("\n"));
});

test("the first program of the library's manual runs", async () => {
  const page = readFileSync(new URL("../../docs/library.md", import.meta.url), "utf8");
  const { stdout } = await runNode("--input-type=module", "--eval", /```js\n(.*?)```/s.exec(page)[1]);
  expect(stdout).toMatch(/^(optimal|feasible) 0\n/);
});
