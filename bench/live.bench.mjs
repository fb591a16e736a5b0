// Replays simulated NMEA of four systems through the ready live flow, store and live page included,
// as fast as it takes them: days at 30 s (--days=60), then one at 1 Hz.
import { fork } from "node:child_process";
import { on, once } from "node:events";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, importSource, printTable, ROOT, scratchFolder } from "./measure.mjs";

const SITE = { signals: ["G", "R", "E", "C"], start: "2025-06-01" };
const DAYS_A_ROW = 10;

const dateOf = (index) =>
  new Date(Date.parse(SITE.start) + index * 86_400_000).toISOString().slice(0, 10);

async function writeLogs(days) {
  const { simulateDay, nmeaText } = await importSource(
    "src/simulate/simulate.ts",
    "src/simulate/nmea-text.ts",
  );
  const folder = scratchFolder();
  for (let index = 0; index <= days; index++) {
    for (const block of simulateDay({ ...SITE, intervalS: index < days ? 30 : 1 }, index)) {
      appendFileSync(
        join(folder, `simulated-${dateOf(index)}.nmea`),
        nmeaText(block, block.station.position),
      );
    }
  }
  return folder;
}

async function serve(logs) {
  const userDir = scratchFolder();
  const flow = JSON.parse(readFileSync(join(ROOT, "examples/live.json"), "utf8"));
  Object.assign(
    flow.find(({ id }) => id === "live-replay"),
    { path: logs, speed: "0" },
  );
  writeFileSync(join(userDir, "flows.json"), JSON.stringify(flow));
  const child = fork(CLI, ["serve", "--port", "0", "--user-dir", userDir], {
    execArgv: ["--require", join(import.meta.dirname, "live/probe.cjs")],
    // As in the service that docs/pi.md sets up.
    env: {
      ...process.env,
      MALLOC_ARENA_MAX: "1",
      MALLOC_MMAP_THRESHOLD_: "16384",
      NODE_OPTIONS: "--max-semi-space-size=1",
    },
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  return child;
}

export async function run(flags) {
  const days = Number(flags.find((flag) => flag.startsWith("--days="))?.slice(7) ?? 60);
  const child = await serve(await writeLogs(days));
  const ends = Array.from({ length: Math.ceil(days / DAYS_A_ROW) }, (_, i) =>
    Math.min(DAYS_A_ROW * (i + 1), days),
  );
  const names = [
    ...ends.map((end, i) => `days ${DAYS_A_ROW * i + 1} to ${end}, 30 s`),
    `day ${days + 1}, 1 Hz`,
  ];
  const rows = [];
  let asked = 0;
  const exited = once(child, "exit");
  for await (const [{ started, lastTime, complete, figures }] of on(child, "message", {
    close: ["exit"],
  })) {
    if (started) child.send("play");
    if (complete || (asked < ends.length && lastTime >= dateOf(ends[asked]))) child.send(++asked);
    if (!figures) continue;
    rows.push({
      replayed: names[rows.length],
      heights: figures.heights,
      "peak memory (MB)": figures.peakMb,
      "loop delay, 99 % (ms)": figures.p99Ms,
      "longest (ms)": figures.longestMs,
    });
    if (rows.length === names.length) child.kill();
  }
  await exited;
  if (rows.length < names.length) throw new Error("Node-RED ended before the replay did.");
  printTable(rows);
}
