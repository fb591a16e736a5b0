// A real series of 4·size samples is a polynomial in t, taken modulo t^(4·size) + 1. Its remainder
// by t^(2·size) − i holds all of it: the first half as real parts, the second as imaginary ones.
// Even samples take one lane and odd ones the other, so the transform is in z = t².

import { fft, fillOrder, fillRoots, placeOf, POINT_BYTES, ROOT_BYTES } from "./fft";
import { turnedIm, turnedRe } from "./fft";
import { broadcast, bytesOf } from "./vectors";

/** The block of the remainder by z^size − i. */
const RIGHT_ANGLE = 2;

/**
 * As `laggedProducts`, round a circle of 4·size samples. That is more than `bEnd`, than `lags`, and
 * than aCount + lags − bStart − 1. `scratch` holds 17·size numbers.
 */
export function fftCorrelation(
  a: usize,
  aCount: i32,
  b: usize,
  bStart: i32,
  bEnd: i32,
  lags: i32,
  scale: f64,
  size: i32,
  scratch: usize,
  out: usize,
): void {
  const bytes = size * POINT_BYTES;
  const roots = scratch;
  const product = roots + bytes;
  const aSpectrum = product + bytes;
  const bSpectrum = a === b ? aSpectrum : aSpectrum + bytes;
  const order = aSpectrum + 2 * bytes;
  fillRoots(roots, 2 * size);
  fillOrder(order, size);
  writeSpectrum(a, 0, aCount, size, roots, aSpectrum);
  if (a !== b) writeSpectrum(b, bStart, bEnd, size, roots, bSpectrum);
  multiplySpectra(aSpectrum, bSpectrum, size, roots, order, product);
  fft(product, size, roots, 0);
  writeLags(product, size, roots, order, lags, scale / size, out);
}

function writeSpectrum(
  x: usize,
  start: i32,
  end: i32,
  size: i32,
  roots: usize,
  points: usize,
): void {
  memory.fill(points, 0, size * POINT_BYTES);
  for (let i = start & ~1; i < end; i += 2) {
    const part = i < 2 * size ? i : i - 2 * size + 1;
    v128.store(points + 16 * part, v128.load(x + bytesOf(i)));
  }
  fft(points, size, roots, RIGHT_ANGLE);
}

/**
 * The conjugate of A(1/t)·B(t), by rising frequency, so that a forward transform inverts it. With
 * lanes 0 and 1, that is a₀·b̄₀ + a₁·b̄₁ and a₀·b̄₁ + z·a₁·b̄₀.
 */
function multiplySpectra(
  a: usize,
  b: usize,
  size: i32,
  roots: usize,
  order: usize,
  product: usize,
): void {
  for (let k = 0; k < size; k += 2, a += 2 * POINT_BYTES, b += 2 * POINT_BYTES) {
    // Two points at once, whose z are a root and its opposite, half a circle of frequencies apart.
    const root = roots + (size + (k >> 1)) * ROOT_BYTES;
    const zRe = f64x2(load<f64>(root), -load<f64>(root));
    const zIm = f64x2(load<f64>(root, 8), -load<f64>(root, 8));
    const a0Re = firstLanes(a);
    const a1Re = secondLanes(a);
    const a0Im = firstLanes(a + 16);
    const a1Im = secondLanes(a + 16);
    const b0Re = firstLanes(b);
    const b1Re = secondLanes(b);
    const b0Im = f64x2.neg(firstLanes(b + 16));
    const b1Im = f64x2.neg(secondLanes(b + 16));
    const zaRe = turnedRe(a1Re, a1Im, zRe, zIm);
    const zaIm = turnedIm(a1Re, a1Im, zRe, zIm);
    const evenRe = f64x2.add(turnedRe(a0Re, a0Im, b0Re, b0Im), turnedRe(a1Re, a1Im, b1Re, b1Im));
    const oddRe = f64x2.add(turnedRe(a0Re, a0Im, b1Re, b1Im), turnedRe(zaRe, zaIm, b0Re, b0Im));
    const evenIm = f64x2.add(turnedIm(a0Re, a0Im, b0Re, b0Im), turnedIm(a1Re, a1Im, b1Re, b1Im));
    const oddIm = f64x2.add(turnedIm(a0Re, a0Im, b1Re, b1Im), turnedIm(zaRe, zaIm, b0Re, b0Im));
    const low = product + placeOf(order, k) * POINT_BYTES;
    const high = low + (size >> 1) * POINT_BYTES;
    v128.store(low, v128.shuffle<f64>(evenRe, oddRe, 0, 2));
    v128.store(high, v128.shuffle<f64>(evenRe, oddRe, 1, 3));
    v128.store(low, v128.shuffle<f64>(evenIm, oddIm, 0, 2), 16);
    v128.store(high, v128.shuffle<f64>(evenIm, oddIm, 1, 3), 16);
  }
}

/** Of a part of one point, and the same part of the next. */
function firstLanes(part: usize): v128 {
  return v128.shuffle<f64>(v128.load(part), v128.load(part, POINT_BYTES), 0, 2);
}

function secondLanes(part: usize): v128 {
  return v128.shuffle<f64>(v128.load(part), v128.load(part, POINT_BYTES), 1, 3);
}

/** The spectra began a quarter of a step round the circle, so point k turns by k such quarters. */
function writeLags(
  points: usize,
  size: i32,
  roots: usize,
  order: usize,
  lags: i32,
  scale: f64,
  out: usize,
): void {
  const scales = broadcast(scale);
  const opposites = broadcast(-scale);
  for (let lag = 0; lag < min(lags, 2 * size); lag += 2, out += 16) {
    // In bytes, the place of a point is also that of its turn among the roots.
    const place = placeOf(order, lag >> 1) * POINT_BYTES;
    const re = v128.load(points + place);
    const im = v128.load(points + place, 16);
    const cosine = v128.load64_splat(roots + place);
    const sine = v128.load64_splat(roots + place, 8);
    v128.store(out, f64x2.mul(scales, turnedRe(re, im, cosine, sine)));
    if (lag + 2 * size >= lags) continue;
    v128.store(out + bytesOf(2 * size), f64x2.mul(opposites, turnedIm(re, im, cosine, sine)));
  }
}
