// A difference has no fixed width, so a last line without its newline may or may not be cut.

import type { SatelliteArcs } from "./hatanaka-arcs";
import type { Layout } from "./records";

/** In thousandths. Most receivers give SNR in steps of 0.05 to 1 dB. */
const COARSE_STEP = 50;

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/** What all the SNR read so far in one place of a line are multiples of, in thousandths. */
function snrStep(layouts: readonly Layout[], index: number): number {
  return layouts
    .flatMap(({ fields }) => fields.filter((field) => field.index === index && field.isSnr))
    .flatMap(({ column, scale }) =>
      [...column.values].map((value) => Math.round(value * scale * 1000) || 0),
    )
    .reduce(commonDivisor, 0);
}

/**
 * Judges a line that `arcs` has just read, and before which it had the fields `before`. An SNR
 * whose difference has lost a digit is seldom in the steps of the others.
 */
export function judgeEnding(
  line: string,
  arcs: SatelliteArcs,
  before: readonly number[],
  layouts: readonly Layout[],
): "whole" | "likely whole" | "cut" {
  const { present, layout } = arcs;
  const cells = line.split(" ");
  const last = cells.length - 1;
  if (before.some((index) => !present.includes(index))) return "cut";
  if (last >= layout.typeCount) return "whole";
  if (!/\d$/.test(line)) return "cut";
  if (cells[last] === "0") return last + 1 === layout.typeCount ? "whole" : "likely whole";
  if (!present.includes(last)) return "likely whole";
  const step = snrStep(layouts, last);
  return step >= COARSE_STEP && arcs.valueAt(last) % step === 0 ? "likely whole" : "cut";
}
