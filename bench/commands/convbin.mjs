import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { findProgram, scratchFolder, timeProcess } from "../measure.mjs";
import { plainRinex } from "../readers/plain-rinex.mjs";
import { ESBC } from "./stations.mjs";

let plain;

/** The path of ESBC's day as plain RINEX. */
export function plainEsbc() {
  if (plain) return plain;
  plain = join(scratchFolder(), "esbc.rnx");
  writeFileSync(plain, plainRinex(gunzipSync(readFileSync(ESBC)).toString("latin1")), "latin1");
  return plain;
}

/** RTKLIB's convbin reading and rewriting that file: the yardstick. Undefined if it is absent. */
export function timeConvbin() {
  if (!findProgram("convbin")) return undefined;
  const output = join(scratchFolder(), "out.rnx");
  const args = ["-r", "rinex", "-v", "3.04", "-f", "6", "-od", "-os", "-o", output, plainEsbc()];
  return timeProcess("convbin", args);
}
