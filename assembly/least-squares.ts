import { addProduct, addScaled, broadcast, bytesOf, dot, get } from "./vectors";
import { multiply, paddedBytesOf, set, sumOfLanes, sumOfSquares } from "./vectors";

/** A column is dependent when less than this share of its sum of squares is new. */
const LEAST_NEW_SHARE: f64 = 1e-20;

/**
 * Weighted least squares by modified Gram-Schmidt on [A y], which is backward stable (Björck,
 * 1967). Returns the rank. A dependent column gets coefficient 0 and infinite variance.
 *
 * `columns` are `width` padded arrays in a row, and then y. They are overwritten, y by its residual.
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
    const lastRow = row - bytesOf(size);
    if (j > 0) addScaled(pivot, pivot - stride, -get(lastRow, j), count);
    if (weights) multiply(weighted, pivot, weights, count);
    const probe = weights ? weighted : pivot;
    const squares = weights ? dot(pivot, weighted, count) : sumOfSquares(pivot, count);
    const isNew = rank < count && squares > LEAST_NEW_SHARE * squaresTakenOut(r, size, j);
    const isY = j === size - 1;
    set(row, j, isNew || isY ? squares : 0);
    if (isNew && !isY) rank++;
    for (let k = j + 1, column = pivot + stride; k < size; k++, column += stride) {
      const product =
        j > 0
          ? addScaledThenDot(column, pivot - stride, -get(lastRow, k), probe, count)
          : dot(column, probe, count);
      set(row, k, isNew ? product / squares : 0);
    }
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

/** target += factor·source, and then its dot product with `other`. */
function addScaledThenDot(
  target: usize,
  source: usize,
  factor: f64,
  other: usize,
  count: i32,
): f64 {
  const scale = broadcast(factor);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  for (const end = target + bytesOf(count); target < end; target += 32, source += 32, other += 32) {
    const first = addProduct(v128.load(target), scale, v128.load(source));
    v128.store(target, first);
    const second = addProduct(v128.load(target, 16), scale, v128.load(source, 16));
    v128.store(target, second, 16);
    s0 = addProduct(s0, first, v128.load(other));
    s1 = addProduct(s1, second, v128.load(other, 16));
  }
  return sumOfLanes(f64x2.add(s0, s1));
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
