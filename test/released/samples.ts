import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/command";

// What users of release 0.1 have on their disks, with simulated data. Never change these files:
// when a format gets a new version, add a folder beside them.
const FOLDER = join(import.meta.dirname, "../fixtures/release-0.1");

export const sampleText = (name) => readFileSync(join(FOLDER, name), "utf8");

export function sampleCopy(name) {
  const path = join(scratchFolder(), name);
  copyFileSync(join(FOLDER, name), path);
  return path;
}
