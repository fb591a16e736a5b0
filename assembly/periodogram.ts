// At each frequency f the fit needs Σy·e(f), Σe(f) and Σe(2f), where e(f) = exp(2πifx). A
// non-uniform FFT gives them all, as in Press and Rybicki (1989). The first two share the lanes of
// one grid. The third takes the lanes of a grid of half the size, one for each half of the
// frequencies: that way a sample falls on the same taps of both grids.

import { fft, fillOrder, fillRoots, placeOf, POINT_BYTES } from "./fft";
import { writeGains } from "./kaiser-bessel";
import { gridBytes, spread, SPREADING_ARRAYS } from "./spreading";
import { tonePower } from "./tone";
import { addProduct, broadcast, bytesOf, centre, get, lessProduct, paddedBytesOf } from "./vectors";
import { removeMean, set } from "./vectors";

/** Up to this many frequencies, one fit for each is quicker. */
const FEW_FREQUENCIES = 6;
/** Below this determinant, of at most ¼, the grid's errors would show: that fit is made alone. */
const LEAST_DETERMINANT: f64 = 0.004;
const NOT_KNOWN: f64 = -1;

/**
 * `x` and `y` are overwritten. `gridSize` is a power of two, at least 64 and at least twice
 * `frequencies`. `scratch` holds 14 padded arrays of `count`, and 9·gridSize numbers.
 */
export function periodogram(
  x: usize,
  y: usize,
  count: i32,
  firstFrequency: f64,
  step: f64,
  frequencies: i32,
  gridSize: i32,
  scratch: usize,
  power: usize,
  amplitude: usize,
): void {
  centre(x, count);
  removeMean(y, count);
  const isFew = frequencies <= FEW_FREQUENCIES;
  const areAllKnown =
    !isFew && powersByFft(x, y, count, firstFrequency, step, frequencies, gridSize, scratch, power);
  for (let k = 0; k < frequencies && !areAllKnown; k++) {
    if (isFew || get(power, k) === NOT_KNOWN) {
      set(power, k, tonePower(x, y, count, firstFrequency + k * step, scratch));
    }
  }
  const scale = broadcast(2 / (count as f64));
  for (let at: usize = 0; at < bytesOf(frequencies); at += 16) {
    v128.store(amplitude + at, f64x2.sqrt(f64x2.mul(v128.load(power + at), scale)));
  }
}

/** Whether every power is known. */
function powersByFft(
  x: usize,
  y: usize,
  count: i32,
  firstFrequency: f64,
  step: f64,
  frequencies: i32,
  size: i32,
  scratch: usize,
  power: usize,
): bool {
  const half = ((frequencies + 3) >> 2) << 1;
  const grid = scratch + SPREADING_ARRAYS * paddedBytesOf(count);
  const halfGrid = grid + gridBytes(size);
  const roots = halfGrid + gridBytes(size >> 1);
  const order = roots + bytesOf(size);
  const gains = order + bytesOf(size >> 2);
  spread(x, y, count, firstFrequency + half * step, half * step, step, scratch, grid, size);
  fillRoots(roots, size >> 1);
  fillOrder(order, size >> 1);
  fft(grid, size, roots, 0);
  fft(halfGrid, size >> 1, roots, 0);
  writeGains(half + 1, size, 1 / (count as f64), gains);
  return solve(grid, halfGrid, order, gains, size, half, count, power);
}

/**
 * Frequency k is solved in lane 0, and k + half in lane 1. The gains divide all sums by `count`.
 * `order` is that of the half grid: a frequency's top bit is the lowest of its place in the other.
 */
function solve(
  sums: usize,
  doubled: usize,
  order: usize,
  gains: usize,
  size: i32,
  half: i32,
  count: i32,
  power: usize,
): bool {
  const oneHalf = broadcast(0.5);
  const counts = broadcast(count);
  const least = broadcast(LEAST_DETERMINANT);
  const notKnown = broadcast(NOT_KNOWN);
  let areAllKnown = i64x2.splat(-1);
  let k = 0;
  do {
    const gain = f64x2(get(gains, half - k), get(gains, k));
    const halfGain2 = f64x2.mul(v128.load64_splat(gains + bytesOf(abs(2 * k - half))), oneHalf);
    const low = sums + (2 * placeOf(order, (size >> 1) + k - half) + 1) * POINT_BYTES;
    const high = sums + 2 * placeOf(order, k) * POINT_BYTES;
    const both = doubled + placeOf(order, (k - (half >> 1)) & ((size >> 1) - 1)) * POINT_BYTES;
    const yc = f64x2.mul(gain, v128.shuffle<f64>(v128.load(low), v128.load(high), 0, 2));
    const c = f64x2.mul(gain, v128.shuffle<f64>(v128.load(low), v128.load(high), 1, 3));
    const ys = f64x2.mul(gain, v128.shuffle<f64>(v128.load(low, 16), v128.load(high, 16), 0, 2));
    const s = f64x2.mul(gain, v128.shuffle<f64>(v128.load(low, 16), v128.load(high, 16), 1, 3));
    const excess = f64x2.mul(halfGain2, v128.load(both));
    const cc = lessProduct(f64x2.add(oneHalf, excess), c, c);
    const ss = lessProduct(f64x2.sub(oneHalf, excess), s, s);
    const cs = lessProduct(f64x2.mul(halfGain2, v128.load(both, 16)), c, s);
    const determinant = lessProduct(f64x2.mul(cc, ss), cs, cs);
    const byCosine = f64x2.mul(yc, lessProduct(f64x2.mul(ss, yc), cs, ys));
    const byBoth = addProduct(byCosine, ys, lessProduct(f64x2.mul(cc, ys), cs, yc));
    const explained = f64x2.div(f64x2.mul(byBoth, counts), determinant);
    const isKnown = f64x2.gt(determinant, least);
    const result = v128.bitselect(explained, notKnown, isKnown);
    areAllKnown = v128.and(areAllKnown, isKnown);
    v128.store64_lane(power + bytesOf(k), result, 0);
    v128.store64_lane(power + bytesOf(k + half), result, 1);
  } while (++k < half);
  return i64x2.all_true(areAllKnown);
}
