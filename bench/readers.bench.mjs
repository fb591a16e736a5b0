// Whole processes that only read ESBC's day, beside RTKLIB's convbin.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "../scripts/bundle.mjs";
import { plainEsbc, timeConvbin } from "./commands/convbin.mjs";
import { ESBC } from "./commands/stations.mjs";
import { inTurns, printTable, ROOT, timeProcess } from "./measure.mjs";

export async function run() {
  if (!existsSync(ESBC)) return console.log("The station data are absent.");
  // Below the root, so that the bundle finds the packages that it requires.
  const outdir = join(ROOT, "node_modules/.cache");
  await bundle({ "bench-read": join(ROOT, "bench/readers/read.mjs") }, { outdir });
  const read = (observables, path) => () =>
    timeProcess(process.execPath, [join(outdir, "bench-read.js"), observables, path]);
  const { convbin, ...ours } = inTurns({
    convbin: timeConvbin,
    "ESBC .crx.gz, SNR": read("snr", ESBC),
    "ESBC .crx.gz, all": read("all", ESBC),
    "ESBC plain, SNR": read("snr", plainEsbc()),
    "ESBC plain, all": read("all", plainEsbc()),
  });
  if (new Set(Object.values(ours).map(({ stdout }) => stdout)).size > 1) {
    throw new Error("The Hatanaka file and its plain form gave different observations.");
  }
  printTable(
    Object.entries({ ...ours, "convbin, plain to plain": convbin }).map(([work, result]) => ({
      work,
      "time (s)": result?.wallS,
      "peak (MB)": result?.peakMb,
      "times as fast as convbin": convbin?.wallS / result?.wallS,
    })),
  );
}
