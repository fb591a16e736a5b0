import { POINT_BYTES, turnedIm, turnedRe } from "./fft";
import { TAPS, writeTapWeights } from "./kaiser-bessel";
import { phasors, TO_LOW_BITS } from "./trigonometry";
import { addProduct, addScaled, broadcast, bytesOf, paddedBytesOf } from "./vectors";

/** The scratch that `spread` needs, in padded arrays. */
export const SPREADING_ARRAYS = 6 + TAPS;
const DOWN_AND_UP = memory.data<f64>([-1, 1]);

/** With room for the taps past its end. */
export function gridBytes(size: i32): usize {
  return POINT_BYTES * (size + TAPS);
}

/**
 * Spreads at least one sample over a grid of `size` points, whose transform has frequencies `step`
 * apart, and over one of half the size that follows it. With e(f) = exp(2πifx), the lanes of the
 * first get y·e(middle) and e(middle), and those of the second e(2·middle ∓ shift).
 */
export function spread(
  x: usize,
  y: usize,
  count: i32,
  middle: f64,
  shift: f64,
  step: f64,
  scratch: usize,
  grid: usize,
  size: i32,
): void {
  const stride = paddedBytesOf(count);
  const cells = scratch + 4 * stride;
  const offsets = cells + stride;
  const weights = offsets + stride;
  phasors(x, count, middle, scratch, scratch + stride);
  phasors(x, count, shift, scratch + 2 * stride, scratch + 3 * stride);
  findCells(x, count, step * size, cells, offsets);
  writeTapWeights(offsets, count, weights);
  memory.fill(grid, 0, gridBytes(size) + gridBytes(size >> 1));
  addSamples(y, count, scratch, cells, weights, grid, size);
  wrapRound(grid, size);
  wrapRound(grid + gridBytes(size), size >> 1);
}

/** Each sample's first tap, in the low bits of a cell, and its offset from its taps' middle. */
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

/** `turns` holds the cosines and sines of the middle frequency, then those of the shift. */
function addSamples(
  y: usize,
  count: i32,
  turns: usize,
  cells: usize,
  weights: usize,
  grid: usize,
  size: i32,
): void {
  const stride = paddedBytesOf(count);
  const halfGrid = grid + gridBytes(size);
  const mask = size * POINT_BYTES - 1;
  const ones = broadcast(1);
  let at: usize = 0;
  do {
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
    const re = f64x2.mul(values, cosine);
    const im = f64x2.mul(values, sine);
    const point = grid + (first & mask);
    const halfPoint = halfGrid + (first & (mask >> 1));
    inline.always(addTap(0, taps, point, re, im, halfPoint, re2, im2));
    inline.always(addTap(1, taps, point, re, im, halfPoint, re2, im2));
    inline.always(addTap(2, taps, point, re, im, halfPoint, re2, im2));
    inline.always(addTap(3, taps, point, re, im, halfPoint, re2, im2));
    inline.always(addTap(4, taps, point, re, im, halfPoint, re2, im2));
    inline.always(addTap(5, taps, point, re, im, halfPoint, re2, im2));
    inline.always(addTap(6, taps, point, re, im, halfPoint, re2, im2));
    inline.always(addTap(7, taps, point, re, im, halfPoint, re2, im2));
  } while ((at += 8) < bytesOf(count));
}

function addTap(
  tap: usize,
  taps: usize,
  point: usize,
  re: v128,
  im: v128,
  halfPoint: usize,
  re2: v128,
  im2: v128,
): void {
  const weight = v128.load64_splat(taps + 16 * tap);
  addToPoint(point + POINT_BYTES * tap, weight, re, im);
  addToPoint(halfPoint + POINT_BYTES * tap, weight, re2, im2);
}

function addToPoint(point: usize, weight: v128, re: v128, im: v128): void {
  v128.store(point, addProduct(v128.load(point), weight, re));
  v128.store(point, addProduct(v128.load(point, 16), weight, im), 16);
}

/** The taps past the end of a grid belong at its start. */
function wrapRound(grid: usize, size: i32): void {
  addScaled(grid, grid + size * POINT_BYTES, 1, 4 * TAPS);
}
