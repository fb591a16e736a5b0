import { InputError } from "../problems";
import { requireWhole } from "./arguments";
import { fftSize, Workspace } from "./workspace";

/** How far the kernels read or write past the ends of a series. */
const OVERRUN = 16;
/** Each transform of a correlation takes as long as this many products, times size·log₂(size). */
const FFT_COST = 9;
const SCRATCH_PER_POINT = 17;

/** The size of the transform that gives these lags, or 0 where plain sums are quicker. */
function transformSize(length: number, maxLag: number, sides: 1 | 2): number {
  const reach = Math.min(maxLag, length);
  const products = sides * reach * (length - reach / 2);
  const size = fftSize((Math.max(length, maxLag) + maxLag + 1) / 4);
  const transforms = sides + 1;
  return products > transforms * FFT_COST * size * Math.log2(size) ? size : 0;
}

/** By a transform of that `size`, or without one. The rest are the parameters of both kernels. */
function correlate(
  space: Workspace,
  size: number,
  a: number,
  aCount: number,
  b: number,
  bStart: number,
  bEnd: number,
  lags: number,
  scale: number,
): Float64Array {
  const { fftCorrelation, laggedProducts } = space.kernels;
  const out = space.room(lags + OVERRUN);
  const scratch = space.room(SCRATCH_PER_POINT * size);
  if (size === 0) laggedProducts(a, aCount, b, bStart, bEnd, lags, scale, out);
  else fftCorrelation(a, aCount, b, bStart, bEnd, lags, scale, size, scratch, out);
  return space.take(out, lags);
}

/** Σxᵢxᵢ₊ₖ/n for lags 0 to `maxLag`. No mean is removed. Lags of n or more give 0. */
export function autocorrelation(x: Float64Array, maxLag: number): Float64Array {
  requireWhole(maxLag, 0, "greatest lag");
  const n = x.length;
  const lags = maxLag + 1;
  const size = transformSize(n, maxLag, 1);
  const space = Workspace.open(n + lags + SCRATCH_PER_POINT * size);
  const series = space.put(x, "x");
  space.zeros(OVERRUN);
  return correlate(space, size, series, n, series, 0, n, lags, 1 / Math.max(n, 1));
}

/**
 * The autocorrelation of each run of `window` samples: n − window + 1 rows of `maxLag` + 1 values,
 * one row after another. A series shorter than the window gives no rows. They are written to
 * the start of `reused` if it is long enough: a new array of this size costs as much as filling it.
 */
export function slidingAutocorrelation(
  x: Float64Array,
  window: number,
  maxLag: number,
  reused?: Float64Array,
): Float64Array {
  requireWhole(window, 1, "window");
  requireWhole(maxLag, 0, "greatest lag");
  if (maxLag >= window) {
    throw new InputError(
      `A window of ${window} samples has no lag of ${maxLag}. Widen it, or ask for fewer lags.`,
    );
  }
  if (x.length < window) return new Float64Array(0);
  const length = (x.length - window + 1) * (maxLag + 1);
  const space = Workspace.open(2 * x.length + window + length);
  const series = space.put(x, "x");
  const scratch = space.zeros(x.length + window + OVERRUN);
  const out = space.room(length + OVERRUN);
  space.kernels.slidingAutocorrelation(series, x.length, window, maxLag + 1, scratch, out);
  return space.take(out, length, reused);
}

/**
 * Σxᵢ₊ₖyᵢ/√(Σx²·Σy²) for lags −`maxLag` to `maxLag`, as MATLAB's xcorr(x, y, 'coeff'): the peak is
 * at a positive lag when x comes late. No mean is removed. The shorter series is continued with
 * zeros, and one that is empty or all zeros gives zeros.
 */
export function crossCorrelation(x: Float64Array, y: Float64Array, maxLag: number): Float64Array {
  requireWhole(maxLag, 0, "greatest lag");
  const lags = 2 * maxLag + 1;
  const n = x.length;
  const m = y.length;
  const size = transformSize(Math.max(n, m), maxLag, 2);
  const space = Workspace.open(n + m + maxLag + lags + SCRATCH_PER_POINT * size);
  const { sumOfSquares } = space.kernels;
  space.room(maxLag);
  space.zeros(OVERRUN);
  const late = space.put(x, "x");
  space.zeros(OVERRUN);
  const early = space.put(y, "y");
  space.zeros(OVERRUN);
  const norm = Math.sqrt(sumOfSquares(late, n)) * Math.sqrt(sumOfSquares(early, m));
  const scale = Number.isFinite(1 / norm) ? 1 / norm : 0;
  return correlate(space, size, early, m, late - 8 * maxLag, maxLag, maxLag + n, lags, scale);
}
