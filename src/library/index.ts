// The package's exports. Their types name nothing from the rest of src/, so that the published
// declarations hold this file alone.

import { runChain } from "./chain";
import { configuredStep } from "./steps";

/** As on the command line, by the name of the node's property: `{ elevation: "5-25", degree: 4 }`. */
export type Settings = Readonly<Record<string, string | number | boolean | undefined>>;

/** A command's columns. An unknown value is null. */
export type Row = Readonly<Record<string, string | number | boolean | null>>;

/** The type of the node that does the same, without `gnss-`. */
export type StepName =
  | "geometry"
  | "snr"
  | "arcs"
  | "polynomial"
  | "spline"
  | "wavelet"
  | "exponential"
  | "plugin"
  | "profile"
  | "heights"
  | "compare"
  | "changes"
  | "multipath"
  | "sky-grid"
  | "antennas"
  | "zones"
  | "snow"
  | "soil"
  | "slope"
  | "water"
  | "survey";

export interface Step {
  readonly name: StepName;
  readonly settings: Settings;
}

export interface Result {
  readonly station: string;
  readonly table: string;
  readonly rows: readonly Row[];
}

export interface RunOptions {
  /** The settings of reading: `station`, `position`, `date` and `signals`. */
  readonly input?: Settings;
  /** By default, warnings go to `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** Checks a step's settings. A fault of settings or files is an Error named "InputError". */
export function step(name: StepName, settings: Settings = {}): Step {
  configuredStep({ name, settings });
  return { name, settings: { ...settings } };
}

/** Reads files, folders or stores through the steps, and gives the last one's rows as they are made. */
export function run(
  paths: readonly string[],
  steps: readonly Step[],
  options: RunOptions = {},
): AsyncIterable<Result> {
  return runChain(paths, steps, options);
}
