// node daily-heights.mjs FOLDER
import { run, step } from "@gnss-reflect/node-red-gnss-reflect";

const steps = [
  step("geometry"),
  step("arcs", { elevation: "5-25", azimuth: "90-270" }),
  step("spline"),
  step("heights", { height: "1-4" }),
];

for await (const { table, rows } of run(process.argv.slice(2), steps)) {
  if (table !== "daily_heights") continue;
  for (const { date, height_m } of rows) console.log(date, height_m);
}
