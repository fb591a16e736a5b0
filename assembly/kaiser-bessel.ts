// The window by which a non-uniform FFT spreads a sample over the nearest eight points of a grid.
// On a grid of at least twice as many points as frequencies, sums are right to about 10⁻⁷ of the
// sum of the samples' sizes. The window and its transform are evaluated as short series.

import { addProduct, broadcast, bytesOf, get, set } from "./vectors";

export const TAPS = 8;
const SHAPE: f64 = 18.64;

/** Five terms in offset², each holding the even parts of taps 0 to 3 and then their odd parts. */
const TAP_SERIES = memory.data(5 * 8 * 8, 16);
/** Eight terms in frequency², each twice. */
const GAIN_SERIES = memory.data(8 * 2 * 8, 16);
const NODES = memory.data(8 * 8, 16);

/** I₀(SHAPE·√(1 − (distance/4)²)) */
function windowAt(distance: f64): f64 {
  const argument = ((SHAPE * SHAPE) / 4) * (1 - (distance * distance) / 16);
  let sum: f64 = 1;
  for (let k = 40; k > 0; k--) sum = 1 + (sum * argument) / (k * k);
  return sum;
}

function tapPart(offsetSquared: f64, part: i32): f64 {
  const offset = sqrt(offsetSquared);
  const ahead = windowAt(((part & 3) as f64) - 3.5 - offset);
  const behind = windowAt(((part & 3) as f64) - 3.5 + offset);
  return part < 4 ? (ahead + behind) / 2 : (ahead - behind) / (2 * offset);
}

function inverseTransform(frequencySquared: f64): f64 {
  const root = sqrt(SHAPE * SHAPE - Math.PI * Math.PI * TAPS * TAPS * frequencySquared);
  return (2 * root) / (TAPS * Math.exp(root));
}

/** The power series through a function's values at Chebyshev's nodes from 0 to `limit`. */
function fitSeries(
  valueAt: (place: f64, part: i32) => f64,
  limit: f64,
  terms: i32,
  parts: i32,
  series: usize,
): void {
  for (let i = 0; i < terms; i++) {
    set(NODES, i, (limit / 2) * (1 - Math.cos((Math.PI * (i + 0.5)) / terms)));
  }
  for (let part = 0; part < parts; part++, series += 8) {
    for (let i = 0; i < terms; i++) set(series, i * parts, valueAt(get(NODES, i), part));
    for (let order = 1; order < terms; order++) {
      for (let i = terms - 1; i >= order; i--) {
        const rise = get(series, i * parts) - get(series, (i - 1) * parts);
        set(series, i * parts, rise / (get(NODES, i) - get(NODES, i - order)));
      }
    }
    for (let order = terms - 2; order >= 0; order--) {
      for (let i = order; i < terms - 1; i++) {
        const shifted = get(NODES, order) * get(series, (i + 1) * parts);
        set(series, i * parts, get(series, i * parts) - shifted);
      }
    }
  }
}

fitSeries(tapPart, 1.0 / 4, 5, 8, TAP_SERIES);
fitSeries((place) => inverseTransform(place), 1.0 / 16, 8, 2, GAIN_SERIES);

function quartic(x: v128, c0: v128, c1: v128, c2: v128, c3: v128, c4: v128): v128 {
  return addProduct(c0, x, addProduct(c1, x, addProduct(c2, x, addProduct(c3, x, c4))));
}

/**
 * The weights of samples that lie at `offsets`, from −½ to ½, past the middle of their taps:
 * for each two samples, a vector for each tap.
 */
export function writeTapWeights(offsets: usize, count: i32, weights: usize): void {
  for (let tap = 0; tap < TAPS / 2; tap++) {
    const series = TAP_SERIES + bytesOf(tap);
    const even0 = v128.load64_splat(series);
    const odd0 = v128.load64_splat(series, 32);
    const even1 = v128.load64_splat(series, 64);
    const odd1 = v128.load64_splat(series, 96);
    const even2 = v128.load64_splat(series, 128);
    const odd2 = v128.load64_splat(series, 160);
    const even3 = v128.load64_splat(series, 192);
    const odd3 = v128.load64_splat(series, 224);
    const even4 = v128.load64_splat(series, 256);
    const odd4 = v128.load64_splat(series, 288);
    const low = weights + 16 * tap;
    const high = weights + 16 * (TAPS - 1 - tap);
    for (let at: usize = 0; at < bytesOf(count); at += 16) {
      const offset = v128.load(offsets + at);
      const square = f64x2.mul(offset, offset);
      const even = quartic(square, even0, even1, even2, even3, even4);
      const odd = f64x2.mul(offset, quartic(square, odd0, odd1, odd2, odd3, odd4));
      v128.store(low + TAPS * at, f64x2.add(even, odd));
      v128.store(high + TAPS * at, f64x2.sub(even, odd));
    }
  }
}

/** `scale` times the factors that undo the window, for frequencies from 0 up to `size` / 4. */
export function writeGains(frequencies: i32, size: i32, scale: f64, gains: usize): void {
  const scales = broadcast(scale);
  const step = broadcast(2 / (size as f64));
  let frequency = f64x2(0, 1 / (size as f64));
  for (const end = gains + bytesOf(frequencies); gains < end; gains += 16) {
    const square = f64x2.mul(frequency, frequency);
    let sum = addProduct(v128.load(GAIN_SERIES, 96), v128.load(GAIN_SERIES, 112), square);
    sum = addProduct(v128.load(GAIN_SERIES, 80), sum, square);
    sum = addProduct(v128.load(GAIN_SERIES, 64), sum, square);
    sum = addProduct(v128.load(GAIN_SERIES, 48), sum, square);
    sum = addProduct(v128.load(GAIN_SERIES, 32), sum, square);
    sum = addProduct(v128.load(GAIN_SERIES, 16), sum, square);
    v128.store(gains, f64x2.mul(scales, addProduct(v128.load(GAIN_SERIES), sum, square)));
    frequency = f64x2.add(frequency, step);
  }
}
