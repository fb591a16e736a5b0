// At each frequency f the fit needs Σy·e(f), Σe(f) and Σe(2f), where e(f) = exp(2πifx). A
// non-uniform FFT gives them all, as in Press and Rybicki (1989). The first two share the lanes of
// one grid. The third takes the lanes of a grid of half the size, one for each half of the
// frequencies: that way a sample falls on the same taps of both grids.

import { fft, fillOrder, fillRoots, placeOf, POINT_BYTES, turnedIm, turnedRe } from "./fft";
import { TAPS, writeGains, writeTapWeights } from "./kaiser-bessel";
import { tonePower } from "./tone";
import { phasors, TO_LOW_BITS } from "./trigonometry";
import { addProduct, broadcast, bytesOf, centre, get, lessProduct, paddedBytesOf } from "./vectors";
import { addScaled, removeMean, set, sumOfLanes } from "./vectors";

/** Up to this many frequencies, one fit for each is quicker. */
const FEW_FREQUENCIES = 6;
/** Below this determinant, of at most ¼, the grid's errors would show: that fit is made alone. */
const LEAST_DETERMINANT: f64 = 0.004;
const NOT_KNOWN: f64 = -1;
const DOWN_AND_UP = memory.data<f64>([-1, 1]);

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
  if (!isFew) powersByFft(x, y, count, firstFrequency, step, frequencies, gridSize, scratch, power);
  for (let k = 0; k < frequencies; k++) {
    if (isFew || get(power, k) === NOT_KNOWN) {
      set(power, k, tonePower(x, y, count, firstFrequency + k * step, scratch));
    }
  }
  const scale = broadcast(2 / (count as f64));
  for (let at: usize = 0; at < bytesOf(frequencies); at += 16) {
    v128.store(amplitude + at, f64x2.sqrt(f64x2.mul(v128.load(power + at), scale)));
  }
}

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
): void {
  const half = ((frequencies + 3) >> 2) << 1;
  const stride = paddedBytesOf(count);
  const turns = scratch;
  const cells = turns + 4 * stride;
  const offsets = cells + stride;
  const weights = offsets + stride;
  const grid = weights + TAPS * stride;
  const halfGrid = grid + (size + TAPS) * POINT_BYTES;
  const roots = halfGrid + ((size >> 1) + TAPS) * POINT_BYTES;
  const order = roots + bytesOf(size);
  const gains = order + bytesOf(size >> 2);
  phasors(x, count, firstFrequency + half * step, turns, turns + stride);
  phasors(x, count, half * step, turns + 2 * stride, turns + 3 * stride);
  findCells(x, count, step * size, cells, offsets);
  writeTapWeights(offsets, count, weights);
  memory.fill(grid, 0, roots - grid);
  spread(y, count, turns, cells, weights, grid, halfGrid, size);
  fillRoots(roots, size >> 1);
  fillOrder(order, size >> 1);
  transform(grid, size, roots);
  transform(halfGrid, size >> 1, roots);
  writeGains(half + 1, size, 1 / (count as f64), gains);
  solve(grid, halfGrid, order, gains, size, half, count, power);
}

/** Each sample's first tap, in the low bits of a cell, and its offset from the middle of its taps. */
function findCells(x: usize, count: i32, pointsPerUnit: f64, cells: usize, offsets: usize): void {
  const scale = broadcast(pointsPerUnit);
  const toFirstTap = broadcast(TO_LOW_BITS - (TAPS / 2 - 1));
  const oneHalf = broadcast(0.5);
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const place = f64x2.mul(v128.load(x + at), scale);
    const cell = f64x2.floor(place);
    v128.store(cells + at, f64x2.add(cell, toFirstTap));
    v128.store(offsets + at, f64x2.sub(f64x2.sub(place, cell), oneHalf));
  }
}

/** `turns` holds the cosines and sines of the middle frequency, then those of half the range. */
function spread(
  y: usize,
  count: i32,
  turns: usize,
  cells: usize,
  weights: usize,
  grid: usize,
  halfGrid: usize,
  size: i32,
): void {
  const stride = paddedBytesOf(count);
  const mask = size * POINT_BYTES - 1;
  const ones = broadcast(1);
  for (let at: usize = 0; at < bytesOf(count); at += 8) {
    const first = load<i32>(cells + at) * POINT_BYTES;
    const taps = weights + TAPS * (at & ~8) + (at & 8);
    const cosine = v128.load64_splat(turns + at);
    const sine = v128.load64_splat(turns + at + stride);
    const values = v128.load64_lane(y + at, ones, 0);
    const shiftCosine = v128.load64_splat(turns + at + 2 * stride);
    const shiftSine = f64x2.mul(v128.load64_splat(turns + at + 3 * stride), v128.load(DOWN_AND_UP));
    const cosine2 = turnedRe(cosine, sine, cosine, sine);
    const sine2 = f64x2.mul(f64x2.add(cosine, cosine), sine);
    const re2 = turnedRe(cosine2, sine2, shiftCosine, shiftSine);
    const im2 = turnedIm(cosine2, sine2, shiftCosine, shiftSine);
    inline.always(
      addToTaps(grid + (first & mask), taps, f64x2.mul(values, cosine), f64x2.mul(values, sine)),
    );
    inline.always(addToTaps(halfGrid + (first & (mask >> 1)), taps, re2, im2));
  }
}

function addToTaps(points: usize, weights: usize, re: v128, im: v128): void {
  addToPoint(points, weights, re, im);
  addToPoint(points + 32, weights + 16, re, im);
  addToPoint(points + 64, weights + 32, re, im);
  addToPoint(points + 96, weights + 48, re, im);
  addToPoint(points + 128, weights + 64, re, im);
  addToPoint(points + 160, weights + 80, re, im);
  addToPoint(points + 192, weights + 96, re, im);
  addToPoint(points + 224, weights + 112, re, im);
}

function addToPoint(point: usize, weightAt: usize, re: v128, im: v128): void {
  const weight = v128.load64_splat(weightAt);
  v128.store(point, addProduct(v128.load(point), weight, re));
  v128.store(point, addProduct(v128.load(point, 16), weight, im), 16);
}

/** The taps past the end of a grid belong at its start. */
function transform(grid: usize, size: i32, roots: usize): void {
  addScaled(grid, grid + size * POINT_BYTES, 1, 4 * TAPS);
  fft(grid, size, roots, 0);
}

/** Frequency k is solved in lane 0, and k + half in lane 1. All sums are divided by `count`. */
function solve(
  sums: usize,
  doubled: usize,
  order: usize,
  gains: usize,
  size: i32,
  half: i32,
  count: i32,
  power: usize,
): void {
  const oneHalf = broadcast(0.5);
  const counts = broadcast(count);
  const least = broadcast(LEAST_DETERMINANT);
  const notKnown = broadcast(NOT_KNOWN);
  for (let k = 0; k < half; k++) {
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
    const result = v128.bitselect(explained, notKnown, f64x2.gt(determinant, least));
    v128.store64_lane(power + bytesOf(k), result, 0);
    v128.store64_lane(power + bytesOf(k + half), result, 1);
  }
}
