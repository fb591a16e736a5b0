// Code multipath at two real stations: the whole process' time, and its RMS beside the reference.
import { existsSync, readFileSync } from "node:fs";
import { data, inTurns, printTable, timeCommand } from "./measure.mjs";

function referenceOf(station) {
  const text = readFileSync(data(`stations/${station}/reference-multipath.csv`), "utf8");
  const lines = text.trim().split(/\r?\n/).slice(1);
  return lines.map((line) => line.split(","));
}

export async function run() {
  if (!existsSync(data("stations/esbc"))) return console.log("The stations' files are absent.");
  for (const station of ["esbc", "opec"]) {
    const args = [
      "multipath",
      data("stations", station),
      "--elevation",
      "10-90",
      "--format",
      "json",
    ];
    const { stdout, wallS, cpuS, peakMb } = inTurns({ run: () => timeCommand(args) }, 3).run;
    const ours = JSON.parse(stdout);
    printTable([{ station, "time (s)": wallS, "CPU (s)": cpuS, "peak memory (MB)": peakMb }]);
    printTable(
      referenceOf(station).map(([system, code, , rmsM]) => {
        const row = ours.find((each) => each.system === system && `C${each.signal}` === code);
        const [signal, reference] = [`${system} ${code}`, Number(rmsM)];
        return {
          signal,
          "RMS (m)": row?.rms_m,
          "gnssmultipath (m)": reference,
          ratio: row?.rms_m / reference,
        };
      }),
    );
  }
}
