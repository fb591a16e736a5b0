import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { bundle } from "../scripts/bundle.mjs";

export const ROOT = resolve(import.meta.dirname, "..");
export const CLI = join(ROOT, "dist/cli.js");

/** The path of a file of the station data, which is read in place and may be absent. */
export const data = (...parts) => join(ROOT, "../shared/data", ...parts);

export function findProgram(name) {
  const paths = process.env.PATH.split(delimiter).map((folder) => join(folder, name));
  return paths.find((path) => existsSync(path));
}

let scratch;

/** An empty folder, removed when the process ends. */
export function scratchFolder() {
  if (!scratch) {
    scratch = mkdtempSync(join(tmpdir(), "gnss-reflect-bench-"));
    process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  }
  return mkdtempSync(join(scratch, "run-"));
}

/** The exports of TypeScript files, named from the project's root, bundled as the product is. */
export async function importSource(...paths) {
  const cache = join(ROOT, "node_modules/.cache");
  mkdirSync(cache, { recursive: true });
  // Below the root, so that the bundle finds the packages that it requires.
  const outfile = join(cache, `bench-${process.pid}-${performance.now()}.cjs`);
  const contents = paths.map((path) => `export * from "./${path}";`).join("\n");
  await bundle(undefined, { stdin: { contents, resolveDir: ROOT }, outdir: undefined, outfile });
  try {
    return createRequire(import.meta.url)(outfile);
  } finally {
    rmSync(outfile);
  }
}

function confinement(cores) {
  if (cores === undefined || !findProgram("taskset")) return [];
  const [, list] = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync("/proc/self/status", "utf8"));
  const allowed = list.split(",").flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
  return ["taskset", "-c", allowed.slice(0, cores).join(",")];
}

/**
 * Runs a program that must succeed, and gives its `wallS`, `cpuS`, `peakMb` and `stdout`. CPU time
 * and memory come from GNU time, and are NaN without it. `cores` confines it to that many, where
 * there is taskset.
 */
export function timeProcess(program, args, { cores, ...spawnOptions } = {}) {
  const usagePath = process.platform === "linux" && findProgram("time") && `${scratchFolder()}/u`;
  const prefix = usagePath ? ["time", "-f", "%U %S %M", "-o", usagePath] : [];
  const [command, ...rest] = [...prefix, ...confinement(cores), program, ...args];
  const startMs = performance.now();
  const result = spawnSync(command, rest, {
    encoding: "utf8",
    maxBuffer: 1 << 29,
    ...spawnOptions,
  });
  const wallS = (performance.now() - startMs) / 1000;
  if (result.status !== 0) {
    throw new Error(`${program} ${args.join(" ")} failed: ${result.error ?? result.stderr}`);
  }
  const [userS, systemS, peakKb] = usagePath ? readFileSync(usagePath, "utf8").split(" ") : [];
  const cpuS = Number(userS) + Number(systemS);
  return { wallS, cpuS, peakMb: Number(peakKb) / 1024, stdout: result.stdout };
}

/** timeProcess for the built command line. */
export function timeCommand(args, options) {
  return timeProcess(process.execPath, [CLI, ...args], options);
}

/**
 * Times each of the named works once a round, so that a slow spell of the machine hits all alike.
 * Gives, by name, the quickest run with the median of the peaks, or undefined for an absent peer.
 */
export function inTurns(works, rounds = 5) {
  const named = Object.entries(works);
  const results = Array.from({ length: rounds }, () => named.map(([, work]) => work()));
  const summaries = named.map(([name], i) => {
    const runs = results.flatMap((round) => round[i] ?? []).sort((a, b) => a.wallS - b.wallS);
    const peaksMb = runs.map((run) => run.peakMb).sort((a, b) => a - b);
    return [name, runs[0] && { ...runs[0], peakMb: peaksMb[runs.length >> 1] }];
  });
  return Object.fromEntries(summaries);
}

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** CPU seconds for one call: the best of many short batches. */
export function timeCall(call, budgetS = 0.4) {
  let best = Infinity;
  let calls = 1;
  const endMs = cpuMs() + 1000 * budgetS;
  while (best === Infinity || cpuMs() < endMs) {
    const startMs = cpuMs();
    for (let i = 0; i < calls; i++) call();
    const batchMs = cpuMs() - startMs;
    if (batchMs < 0.5) calls *= 2;
    else best = Math.min(best, batchMs / 1000 / calls);
  }
  return best;
}

function cellText(value) {
  if (value === undefined || Number.isNaN(value)) return "absent";
  if (typeof value !== "number" || Number.isInteger(value)) return String(value);
  return Math.abs(value) >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

/** Prints objects as a Markdown table. Numbers get three digits; undefined and NaN are "absent". */
export function printTable(rows) {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const lines = [names, ...rows.map((row) => names.map((name) => cellText(row[name])))];
  const widths = names.map((_, i) => Math.max(3, ...lines.map((line) => line[i].length)));
  const rule = widths.map((width) => "-".repeat(width));
  for (const line of lines.toSpliced(1, 0, rule)) {
    console.log(`| ${line.map((text, i) => text.padEnd(widths[i])).join(" | ")} |`);
  }
  console.log();
}
