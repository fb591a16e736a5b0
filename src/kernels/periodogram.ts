import { requireFinite, requireLengthOfY, requireWhole } from "./arguments";
import { fftSize, padded, Workspace } from "./workspace";

// x may be uneven and in any order. Frequencies are in cycles per unit of x.

export interface Periodogram {
  /** √(2·power/n). Unlike the fitted amplitude, it stays bounded at low frequencies. */
  readonly amplitude: Float64Array;
  /** The sum of squares that a tone explains, beyond the mean. */
  readonly power: Float64Array;
}

/** y ≈ mean + amplitude·cos(2π·frequency·x + phaseRad) */
export interface Tone {
  readonly amplitude: number;
  /** From −π to π. */
  readonly phaseRad: number;
  readonly mean: number;
  readonly residualSumOfSquares: number;
}

/** Points of a scan in each 1/span of frequency: no peak loses 5 % of its power between them. */
const SCAN_DENSITY = 5;
/** A scan's length is known only once x is in the workspace, which is first opened for this many. */
const USUAL_STEPS = 31;

function scratchLength(samples: number, gridSize: number): number {
  return 14 * padded(samples) + 9 * gridSize;
}

/**
 * The least-squares (Lomb-Scargle) periodogram with a floating mean, to about 10⁻⁶ of the spread
 * of y in amplitude. No samples give zeros.
 */
export function periodogram(
  x: Float64Array,
  y: Float64Array,
  firstFrequency: number,
  step: number,
  count: number,
): Periodogram {
  requireLengthOfY(x, y, "x");
  requireFinite(firstFrequency, "first frequency");
  requireFinite(step, "step in frequency");
  requireWhole(count, 0, "number of frequencies");
  const n = y.length;
  const grid = fftSize(2 * count);
  const space = Workspace.open(2 * n + 2 * count + scratchLength(n, grid));
  if (n === 0) return { amplitude: new Float64Array(count), power: new Float64Array(count) };
  const power = space.room(count);
  const amplitude = space.room(count);
  space.kernels.periodogram(
    space.put(x, "x"),
    space.put(y, "y"),
    n,
    firstFrequency,
    step,
    count,
    grid,
    space.room(scratchLength(n, grid)),
    power,
    amplitude,
  );
  return { amplitude: space.take(amplitude, count), power: space.take(power, count) };
}

/** The cosine and sine of 2π·frequency·x, to 10⁻¹⁴. */
export function phasors(
  x: Float64Array,
  frequency: number,
): { cosine: Float64Array; sine: Float64Array } {
  requireFinite(frequency, "frequency");
  const n = x.length;
  const space = Workspace.open(3 * n);
  const cosine = space.room(n);
  const sine = space.room(n);
  space.kernels.phasors(space.put(x, "x"), n, frequency, cosine, sine);
  return { cosine: space.take(cosine, n), sine: space.take(sine, n) };
}

/** The least-squares tone of one frequency. No samples give zeros. */
export function fitTone(x: Float64Array, y: Float64Array, frequency: number): Tone {
  requireLengthOfY(x, y, "x");
  requireFinite(frequency, "frequency");
  const n = y.length;
  if (n === 0) return { amplitude: 0, phaseRad: 0, mean: 0, residualSumOfSquares: 0 };
  const space = Workspace.open(4 * n);
  const out = space.room(4);
  const places = space.put(x, "x");
  space.kernels.fitTone(places, space.put(y, "y"), n, frequency, space.room(2 * padded(n)), out);
  const cosine = space.at(out, 0);
  const sine = space.at(out, 1);
  return {
    amplitude: Math.sqrt(cosine * cosine + sine * sine),
    phaseRad: Math.atan2(0 - sine, cosine),
    mean: space.at(out, 2),
    residualSumOfSquares: space.at(out, 3),
  };
}

/** The frequency of greatest power in a bracket, to 10⁻⁴ of its width; its middle if flat. */
export function refinePeak(
  x: Float64Array,
  y: Float64Array,
  lowFrequency: number,
  highFrequency: number,
): number {
  requireLengthOfY(x, y, "x");
  requireFinite(lowFrequency, "low frequency");
  requireFinite(highFrequency, "high frequency");
  const n = y.length;
  const width = highFrequency - lowFrequency;
  if (n === 0) return lowFrequency + width / 2;
  let space = Workspace.open(2 * n + scanLength(n, USUAL_STEPS));
  let places = space.put(x, "x");
  const cycles = space.kernels.span(places, n) * Math.abs(width);
  const steps = Math.max(2, Math.ceil(SCAN_DENSITY * cycles));
  if (steps > USUAL_STEPS) {
    space = Workspace.open(2 * n + scanLength(n, steps));
    places = space.put(x, "x");
  }
  const grid = fftSize(2 * (steps + 1));
  return space.kernels.refinePeak(
    places,
    space.put(y, "y"),
    n,
    lowFrequency,
    width / steps,
    steps + 1,
    grid,
    space.room(scratchLength(n, grid)),
    space.room(steps + 1),
    space.room(steps + 1),
  );
}

function scanLength(samples: number, steps: number): number {
  return 2 * steps + scratchLength(samples, fftSize(2 * (steps + 1)));
}
