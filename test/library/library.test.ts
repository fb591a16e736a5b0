import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cellTable } from "../../src/analysis/multipath/tables";
import { run, step } from "../../src/library";
import { rowsOf, run as command, scratchFolder } from "../support/command";

const folder = scratchFolder();
const front = [step("geometry"), step("arcs"), step("polynomial", { degree: 3 })];
beforeAll(() =>
  command(
    "simulate",
    folder,
    "--scene",
    "level",
    "--antenna-height",
    "2.5",
    "--days",
    "2",
    "--signals",
    "G",
  ),
);

async function rowsFrom(results, name) {
  const all = [];
  for await (const { table, rows } of results) if (table === name) all.push(...rows);
  return all;
}

test("the manual's example runs on the built package, and gives the simulated height", () => {
  const example = resolve("docs/examples/daily-heights.mjs");
  expect(readFileSync("docs/library.md", "utf8")).toContain(readFileSync(example, "utf8"));
  const lines = execFileSync(process.execPath, [example, folder], { encoding: "utf8" })
    .trim()
    .split("\n");
  expect(lines.map((line) => line.split(" ")[0])).toEqual(["2025-06-01", "2025-06-02"]);
  for (const line of lines) expect(Math.abs(line.split(" ")[1] - 2.5)).toBeLessThan(0.01);
});

test("a script gets the command's rows", async () => {
  const results = run([folder], [...front, step("changes")], { input: { station: "ROOF" } });
  expect(await rowsFrom(results, "changes")).toEqual(
    rowsOf("changes", folder, "--detrend", "polynomial:3", "--station", "ROOF"),
  );
});

test("a step that looks across stations runs too", async () => {
  const results = run([folder], [step("geometry"), step("multipath"), step("sky-grid")]);
  expect(await rowsFrom(results, cellTable.name)).toEqual(
    rowsOf("multipath", folder, "--by", "cell"),
  );
});

test("warnings reach the script", async () => {
  const warnings = [];
  const steps = [...front, step("heights", { maxDuration: 1 })];
  await rowsFrom(run([folder], steps, { onWarning: (text) => warnings.push(text) }));
  expect(warnings).toEqual([expect.stringContaining("longer than 1 min")]);
});

test("a mistyped name, a bad value and a wrong order are each said", async () => {
  expect(() => step("hieght")).toThrow(/no step "hieght"/);
  expect(() => step("arcs", { elevaton: "5-25" })).toThrow(/arcs has no setting "elevaton"/);
  expect(() => step("arcs", { elevation: "25-5" })).toThrow(
    expect.objectContaining({ name: "InputError" }),
  );
  await expect(rowsFrom(run([folder], [step("heights")]))).rejects.toThrow(/heights takes arcs/);
  await expect(rowsFrom(run([folder], front))).rejects.toThrow(/End with one that gives rows/);
});
