import { addProduct, broadcast, bytesOf, get, lessProduct, set } from "./vectors";

/**
 * out[k] = scale·Σ a[i]·b[i + k], for k below `lags`, where b is zero outside the indices from
 * `bStart` up to `bEnd`. It reads up to 16 zeros after a and on each side of b, and writes eight
 * lags at once. Samples of a that are two apart share most of their vectors of b.
 */
export function laggedProducts(
  a: usize,
  aCount: i32,
  b: usize,
  bStart: i32,
  bEnd: i32,
  lags: i32,
  scale: f64,
  out: usize,
): void {
  for (let lag = 0; lag < lags; lag += 8, out += 64) {
    const first = max(0, bStart - lag - 7);
    const end = a + bytesOf(max(0, min(aCount, bEnd - lag)));
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let i = first; i < first + 2; i++) {
      for (let p = a + bytesOf(i), q = b + bytesOf(i + lag); p < end; p += 32, q += 32) {
        const now = v128.load64_splat(p);
        const later = v128.load64_splat(p + 16);
        const q1 = v128.load(q, 16);
        const q2 = v128.load(q, 32);
        const q3 = v128.load(q, 48);
        s0 = f64x2.add(s0, addProduct(f64x2.mul(now, v128.load(q)), later, q1));
        s1 = f64x2.add(s1, addProduct(f64x2.mul(now, q1), later, q2));
        s2 = f64x2.add(s2, addProduct(f64x2.mul(now, q2), later, q3));
        s3 = f64x2.add(s3, addProduct(f64x2.mul(now, q3), later, v128.load(q, 64)));
      }
    }
    const scales = broadcast(scale);
    v128.store(out, f64x2.mul(s0, scales));
    v128.store(out, f64x2.mul(s1, scales), 16);
    v128.store(out, f64x2.mul(s2, scales), 32);
    v128.store(out, f64x2.mul(s3, scales), 48);
  }
}

/**
 * One row of `lags` values, at most `window`, for each position of the window. A row is the one
 * before, less the products that left and plus those that came. Once in every window's length a
 * row is summed afresh, so that rounding errors do not pile up.
 *
 * `scratch` holds count + window + 16 zeros; `out` has room for 16 values past its last row.
 */
export function slidingAutocorrelation(
  x: usize,
  count: i32,
  window: i32,
  lags: i32,
  scratch: usize,
  out: usize,
): void {
  const reversed = scratch;
  const alone = scratch + bytesOf(count);
  for (let i = 0; i < count; i++) set(reversed, i, get(x, count - 1 - i));
  const scale = 1 / (window as f64);
  const rowBytes = bytesOf(lags);
  const rows = count - window + 1;
  for (let fresh = 0; fresh < rows; fresh += window) {
    memory.copy(alone, x + bytesOf(fresh), bytesOf(window));
    laggedProducts(alone, window, alone, 0, window, lags, scale, out + fresh * rowBytes);
    const later = min(window, rows - fresh) - 1;
    const came = reversed + bytesOf(rows - 2 - fresh);
    slide(out + fresh * rowBytes, rowBytes, later, x + bytesOf(fresh), came, scale);
  }
}

/**
 * Writes that many `rows` after one that is known. `left` begins with the first sample to leave the
 * window, and `came` runs back from the first to come.
 */
function slide(row: usize, rowBytes: usize, rows: i32, left: usize, came: usize, scale: f64): void {
  const scales = broadcast(scale);
  for (const end = left + bytesOf(rows); left < end; left += 8, came -= 8) {
    const less = f64x2.mul(scales, v128.load64_splat(left));
    const more = f64x2.mul(scales, v128.load64_splat(came));
    const next = row + rowBytes;
    let at: usize = 0;
    do {
      const first = lessProduct(v128.load(row + at), less, v128.load(left + at));
      const second = lessProduct(v128.load(row + at, 16), less, v128.load(left + at, 16));
      v128.store(next + at, addProduct(first, more, v128.load(came + at)));
      v128.store(next + at, addProduct(second, more, v128.load(came + at, 16)), 16);
    } while ((at += 32) < rowBytes);
    row = next;
  }
}
