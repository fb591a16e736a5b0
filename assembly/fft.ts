// Two complex transforms at once, one in each lane. A point is 32 bytes: both real parts, then
// both imaginary parts.
//
// The points are a polynomial's coefficients, and the transform is its value at roots of unity.
// Block k of a level holds the remainder by z²ᵐ − root(k)², and splits in place into blocks 2k and
// 2k + 1 of the next: the remainders by zᵐ − root(k) and zᵐ + root(k). So a block needs one root.

import { addProduct, lessProduct } from "./vectors";

export const POINT_BYTES: usize = 32;
/** The cosine and the sine. */
export const ROOT_BYTES: usize = 16;

const LEVELS = 26;
/** Roots 1, 2, 4, 8 and so on, each followed by itself times i. */
const FIRST_ROOTS = memory.data(LEVELS * 32, 16);

for (let level = 0, angle = Math.PI / 2; level < LEVELS; level++, angle /= 2) {
  v128.store(FIRST_ROOTS + 32 * level, f64x2(Math.cos(angle), Math.sin(angle)));
  v128.store(FIRST_ROOTS + 32 * level, f64x2(-Math.sin(angle), Math.cos(angle)), 16);
}

/** Root k is exp(πi·r), where r is k with its bits mirrored in the binary point. */
export function fillRoots(roots: usize, count: i32): void {
  v128.store(roots, f64x2(1, 0));
  for (let known = ROOT_BYTES, first = FIRST_ROOTS; known < ROOT_BYTES * count; known <<= 1) {
    const turn = v128.load(first);
    const quarterOn = v128.load(first, 16);
    for (let at = roots; at < roots + known; at += ROOT_BYTES) {
      const part = f64x2.mul(v128.load64_splat(at), turn);
      v128.store(at + known, addProduct(part, v128.load64_splat(at, 8), quarterOn));
    }
    first += 2 * ROOT_BYTES;
  }
}

/** For `placeOf`. It takes the room of `size` / 2 numbers. */
export function fillOrder(order: usize, size: i32): void {
  v128.store(order, i32x4(0, size >> 1, size >> 2, 3 * (size >> 2)));
  for (let known: usize = 16, bit = size >> 3; bit > 0; known <<= 1, bit >>= 1) {
    for (let at = order; at < order + known; at += 16) {
      v128.store(at + known, i32x4.add(v128.load(at), i32x4.splat(bit)));
    }
  }
}

/** Where a transform leaves frequency k: at k with its bits reversed. */
export function placeOf(order: usize, k: i32): i32 {
  return load<i32>(order + (k << 2));
}

/**
 * From `block` 0, Σ points[j]·exp(+2πijk/size) for each k, at `placeOf(k)`. `size` is a power of
 * two. It needs (block + 1)·size/2 roots.
 */
export function fft(points: usize, size: i32, roots: usize, block: i32): void {
  const end = points + size * POINT_BYTES;
  let blockBytes = POINT_BYTES * size;
  if (ctz(size) & 1) {
    splitInTwo(points, (blockBytes >>= 1), roots + block * ROOT_BYTES);
    block <<= 1;
  }
  for (; blockBytes > POINT_BYTES; block <<= 2) {
    splitInFour(points, end, (blockBytes >>= 2), roots, block * ROOT_BYTES);
  }
}

/** The real part of (re + i·im)·(cosine + i·sine). */
export function turnedRe(re: v128, im: v128, cosine: v128, sine: v128): v128 {
  return lessProduct(f64x2.mul(re, cosine), im, sine);
}

export function turnedIm(re: v128, im: v128, cosine: v128, sine: v128): v128 {
  return addProduct(f64x2.mul(im, cosine), re, sine);
}

function butterfly(sum: usize, gap: usize, a: v128, b: v128): void {
  v128.store(sum, f64x2.add(a, b));
  v128.store(gap, f64x2.sub(a, b));
}

function splitInTwo(a: usize, half: usize, root: usize): void {
  const cosine = v128.load64_splat(root);
  const sine = v128.load64_splat(root, 8);
  for (let b = a + half, end = b; a < end; a += POINT_BYTES, b += POINT_BYTES) {
    const re = v128.load(b);
    const im = v128.load(b, 16);
    butterfly(a, b, v128.load(a), turnedRe(re, im, cosine, sine));
    butterfly(a + 16, b + 16, v128.load(a, 16), turnedIm(re, im, cosine, sine));
  }
}

/** Two levels at once. Root 2k + 1 is root 2k times i. */
function splitInFour(a: usize, end: usize, quarter: usize, roots: usize, root: usize): void {
  do {
    const cosine = v128.load64_splat(roots + root);
    const sine = v128.load64_splat(roots + root, 8);
    const nextCosine = v128.load64_splat(roots + 2 * root);
    const nextSine = v128.load64_splat(roots + 2 * root, 8);
    const stop = a + quarter;
    do {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const dRe = turnedRe(v128.load(d), v128.load(d, 16), cosine, sine);
      const dIm = turnedIm(v128.load(d), v128.load(d, 16), cosine, sine);
      const sumRe = f64x2.add(v128.load(b), dRe);
      const gapRe = f64x2.sub(v128.load(b), dRe);
      const sumIm = f64x2.add(v128.load(b, 16), dIm);
      const gapIm = f64x2.sub(v128.load(b, 16), dIm);
      const cRe = turnedRe(v128.load(c), v128.load(c, 16), cosine, sine);
      const cIm = turnedIm(v128.load(c), v128.load(c, 16), cosine, sine);
      const aRe = v128.load(a);
      butterfly(a, b, f64x2.add(aRe, cRe), turnedRe(sumRe, sumIm, nextCosine, nextSine));
      butterfly(d, c, f64x2.sub(aRe, cRe), turnedIm(gapRe, gapIm, nextCosine, nextSine));
      const aIm = v128.load(a, 16);
      butterfly(a + 16, b + 16, f64x2.add(aIm, cIm), turnedIm(sumRe, sumIm, nextCosine, nextSine));
      butterfly(c + 16, d + 16, f64x2.sub(aIm, cIm), turnedRe(gapRe, gapIm, nextCosine, nextSine));
      a += POINT_BYTES;
    } while (a < stop);
    a += 3 * quarter;
    root += ROOT_BYTES;
  } while (a < end);
}
