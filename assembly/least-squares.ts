import { addProduct, addScaled, bytesOf, dot, get, lessProduct } from "./vectors";
import { multiply, paddedBytesOf, set, sumOfLanes, sumOfSquares } from "./vectors";

/** A column is dependent when less than this share of its sum of squares is new. */
const LEAST_NEW_SHARE: f64 = 1e-20;

/**
 * Weighted least squares by modified Gram-Schmidt on [A y], which is backward stable (Björck,
 * 1967). Returns the rank. A dependent column gets coefficient 0 and infinite variance.
 *
 * `columns` are `width` padded arrays in a row, and then y. All are overwritten.
 * `weights` may be 0 for none. `scratch` holds a padded array and 2·(width + 1)² numbers.
 * `coefficients` gets `width` of them, and then the weighted sum of the residual's squares.
 */
export function leastSquares(
  columns: usize,
  width: i32,
  count: i32,
  weights: usize,
  scratch: usize,
  coefficients: usize,
  fitted: usize,
  covariance: usize,
): i32 {
  const stride = paddedBytesOf(count);
  const y = columns + width * stride;
  const size = width + 1;
  const r = scratch + stride;
  // The fit is y less its residual, which a wild value of no weight would drown.
  if (weights) for (let i = 0; i < count; i++) if (get(weights, i) === 0) set(y, i, 0);
  memory.copy(fitted, y, stride);
  const rank = factorise(columns, size, count, weights, scratch, r);
  addScaled(fitted, y, -1, count);
  for (let i = 0; i < size; i++) set(coefficients, i, get(r, i * size + width));
  solveUpper(r, size, width, coefficients);
  invertNormalMatrix(r, size, r + bytesOf(size * size), covariance);
  return rank;
}

/**
 * Makes the columns orthogonal, without scaling them. Row j of `r` gets the sum of squares of
 * column j, then the share of it in each later column: zeros, if it is dependent. One pass over a
 * column takes out the last share and measures the next.
 */
function factorise(
  columns: usize,
  size: i32,
  count: i32,
  weights: usize,
  weighted: usize,
  r: usize,
): i32 {
  const stride = paddedBytesOf(count);
  let rank = 0;
  for (let j = 0; j < size; j++) {
    const pivot = columns + j * stride;
    const row = r + bytesOf(j * size);
    const last = pivot - stride;
    const lastRow = row - bytesOf(size);
    if (j > 0) addScaled(pivot, last, -get(lastRow, j), count);
    if (weights) multiply(weighted, pivot, weights, count);
    const probe = weights ? weighted : pivot;
    const squares = weights ? dot(pivot, weighted, count) : sumOfSquares(pivot, count);
    const isNew = rank < count && squares > LEAST_NEW_SHARE * squaresTakenOut(r, size, j);
    const isY = j === size - 1;
    set(row, j, isNew || isY ? squares : 0);
    if (isNew && !isY) rank++;
    let k = j + 1;
    for (; j > 0 && k + 1 < size; k += 2) {
      const products = reduceTwo(columns + k * stride, last, lastRow + bytesOf(k), probe, count);
      v128.store(row + bytesOf(k), products);
    }
    for (; k < size; k++) {
      if (j > 0) addScaled(columns + k * stride, last, -get(lastRow, k), count);
      set(row, k, dot(columns + k * stride, probe, count));
    }
    for (k = j + 1; k < size; k++) set(row, k, isNew ? get(row, k) / squares : 0);
  }
  return rank;
}

function squaresTakenOut(r: usize, size: i32, column: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < column; i++, r += bytesOf(size)) {
    sum += get(r, i) * get(r, column) * get(r, column);
  }
  return sum;
}

/** Takes `shares` of `source` out of two columns, and gives their dot products with `probe`. */
function reduceTwo(column: usize, source: usize, shares: usize, probe: usize, count: i32): v128 {
  let next = column + paddedBytesOf(count);
  const share = v128.load64_splat(shares);
  const nextShare = v128.load64_splat(shares, 8);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let n0 = s0;
  let n1 = s0;
  for (const end = source + bytesOf(count); source < end; source += 32, probe += 32) {
    const source0 = v128.load(source);
    const probe0 = v128.load(probe);
    s0 = addProduct(s0, probe0, reduce(column, share, source0));
    n0 = addProduct(n0, probe0, reduce(next, nextShare, source0));
    const source1 = v128.load(source, 16);
    const probe1 = v128.load(probe, 16);
    s1 = addProduct(s1, probe1, reduce(column + 16, share, source1));
    n1 = addProduct(n1, probe1, reduce(next + 16, nextShare, source1));
    column += 32;
    next += 32;
  }
  return f64x2(sumOfLanes(f64x2.add(s0, s1)), sumOfLanes(f64x2.add(n0, n1)));
}

function reduce(at: usize, share: v128, source: v128): v128 {
  const rest = lessProduct(v128.load(at), share, source);
  v128.store(at, rest);
  return rest;
}

/** Solves the first `rows` rows of R·x = b in place, as if R had ones on its diagonal. */
function solveUpper(r: usize, size: i32, rows: i32, b: usize): void {
  for (let i = rows - 2; i >= 0; i--) {
    const row = r + bytesOf(i * size);
    let rest = get(b, i);
    for (let j = rows - 1; j > i; j--) rest -= get(row, j) * get(b, j);
    set(b, i, rest);
  }
}

/** (AᵀWA)⁻¹ = V·Vᵀ, where V is R⁻¹ with each column divided by the length of that of Q. */
function invertNormalMatrix(r: usize, size: i32, inverse: usize, covariance: usize): void {
  const width = size - 1;
  const step = bytesOf(width);
  const end = inverse + width * step;
  for (let k = 0, column = inverse; k < width; k++, column += step) {
    const squares = get(r, k * size + k);
    const scale = squares > 0 ? 1 / sqrt(squares) : 0;
    for (let i = 0; i < k; i++) set(column, i, -scale * get(r, i * size + k));
    set(column, k, scale);
    solveUpper(r, size, k, column);
  }
  for (let j = 0; j < width; j++) {
    for (let i = 0; i <= j; i++) {
      let sum: f64 = 0;
      for (let at = inverse + j * step; at < end; at += step) sum += get(at, i) * get(at, j);
      set(covariance, i * width + j, sum);
      set(covariance, j * width + i, sum);
    }
    if (get(r, j * size + j) === 0) set(covariance, j * width + j, Infinity);
  }
}
