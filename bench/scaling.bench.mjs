// How `heights` grows with days, cores and the rate of logging.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { ESBC, mchlDays } from "./commands/stations.mjs";
import { CLI, inTurns, printTable, scratchFolder, timeCommand, timeProcess } from "./measure.mjs";

const row = (work, { wallS, cpuS, peakMb }) => ({
  work,
  "time (s)": wallS,
  "CPU (s)": cpuS,
  "peak (MB)": peakMb,
});

function benchDays(days) {
  const [short, long] = [mchlDays(days), mchlDays(10 * days)];
  const { few, many } = inTurns({
    few: () => timeCommand(["heights", short]),
    many: () => timeCommand(["heights", long]),
  });
  return {
    ...row(`MCHL, ${10 * days} days against ${days}`, many),
    "time ratio": many.wallS / few.wallS,
    "memory ratio": many.peakMb / few.peakMb,
  };
}

function benchCores() {
  const folder = mchlDays(60);
  const timed = (jobs, cores) => () =>
    timeCommand(["heights", folder, "--jobs", String(jobs)], { cores });
  const works = { "one core": timed(1, 1) };
  if (availableParallelism() > 1) {
    // Node.js compiles, collects garbage and expands gzip on other threads whatever --jobs says.
    works["two cores, --jobs 1"] = timed(1, 2);
    works["two cores, --jobs 2"] = timed(2, 2);
    // What sharing by days could gain at best: each process starts and compiles for itself.
    const twice = '"$@" >/dev/null & "$@" >/dev/null; wait';
    const half = [process.execPath, CLI, "heights", mchlDays(30), "--jobs", "1"];
    works["two cores, two processes of 30 days"] = () =>
      timeProcess("sh", ["-c", twice, "sh", ...half], { cores: 2 });
  }
  if (availableParallelism() > 2) works["all cores"] = timed(availableParallelism());
  const results = inTurns(works);
  if (new Set(Object.values(results).flatMap(({ stdout }) => stdout || [])).size > 1) {
    throw new Error("The rows depend on --jobs.");
  }
  printTable(
    Object.entries(results).map(([cores, result]) => ({
      ...row(`MCHL, 60 days, ${cores}`, result),
      "times as fast as one core": results["one core"].wallS / result.wallS,
    })),
  );
}

function benchFastDay() {
  const folder = scratchFolder();
  const site = ["--scene", "level", "--days", "1", "--interval", "1", "--signals", "G,R,E,C"];
  execFileSync(process.execPath, [CLI, "simulate", folder, ...site], { stdio: "ignore" });
  const timed = (command) =>
    row(`A simulated day at 1 Hz, four systems, ${command}`, timeCommand([command, folder]));
  printTable(["heights", "multipath"].map(timed));
}

export async function run() {
  if (existsSync(ESBC)) {
    printTable([6, 12].map(benchDays));
    benchCores();
  } else console.log("The stations' files are absent.\n");
  benchFastDay();
}
