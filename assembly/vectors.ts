// Every array is followed by zeros up to a whole number of blocks, so that no loop needs a tail.
// A function that writes an array leaves those zeros as they are.

/** Eight numbers: four vectors. */
const BLOCK_BYTES: usize = 64;

export function bytesOf(count: i32): usize {
  return (count as usize) << 3;
}

export function paddedBytesOf(count: i32): usize {
  return bytesOf((count + 7) & ~7);
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(array + bytesOf(index));
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + bytesOf(index), value);
}

const SLOT = memory.data(8, 8);

/**
 * The value in both lanes, for use in a loop. V8 would work out a plain splat, and the arithmetic
 * behind it, again in every turn. What it has loaded from memory, it keeps in a register.
 */
export function broadcast(value: f64): v128 {
  store<f64>(SLOT, value);
  return v128.load64_splat(SLOT);
}

export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function sumOfFour(a: v128, b: v128, c: v128, d: v128): f64 {
  return sumOfLanes(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
}

/** total + a·b */
export function addProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

/** total − a·b */
export function lessProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.sub(total, f64x2.mul(a, b));
}

export function dot(a: usize, b: usize, count: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (const end = a + bytesOf(count); a < end; a += BLOCK_BYTES, b += BLOCK_BYTES) {
    s0 = addProduct(s0, v128.load(a), v128.load(b));
    s1 = addProduct(s1, v128.load(a, 16), v128.load(b, 16));
    s2 = addProduct(s2, v128.load(a, 32), v128.load(b, 32));
    s3 = addProduct(s3, v128.load(a, 48), v128.load(b, 48));
  }
  return sumOfFour(s0, s1, s2, s3);
}

function addSquare(total: v128, a: v128): v128 {
  return addProduct(total, a, a);
}

export function sumOfSquares(array: usize, count: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (const end = array + bytesOf(count); array < end; array += BLOCK_BYTES) {
    s0 = addSquare(s0, v128.load(array));
    s1 = addSquare(s1, v128.load(array, 16));
    s2 = addSquare(s2, v128.load(array, 32));
    s3 = addSquare(s3, v128.load(array, 48));
  }
  return sumOfFour(s0, s1, s2, s3);
}

/** Pads an array that nothing follows yet, and gives the sum of its squares, to check it by. */
export function admit(array: usize, count: i32): f64 {
  const end = array + bytesOf(count);
  const zeros = f64x2.splat(0);
  v128.store(end, zeros);
  v128.store(end, zeros, 16);
  v128.store(end, zeros, 32);
  v128.store(end, zeros, 48);
  return sumOfSquares(array, count);
}

/** target += factor·source */
export function addScaled(target: usize, source: usize, factor: f64, count: i32): void {
  const scale = broadcast(factor);
  for (const end = target + bytesOf(count); target < end; target += 32, source += 32) {
    v128.store(target, addProduct(v128.load(target), scale, v128.load(source)));
    v128.store(target, addProduct(v128.load(target, 16), scale, v128.load(source, 16)), 16);
  }
}

/** target = a·b, element by element */
export function multiply(target: usize, a: usize, b: usize, count: i32): void {
  for (let at: usize = 0; at < paddedBytesOf(count); at += 16) {
    v128.store(target + at, f64x2.mul(v128.load(a + at), v128.load(b + at)));
  }
}

export function clearPadding(array: usize, count: i32): void {
  for (let i = count; i & 7; i++) set(array, i, 0);
}

function subtract(array: usize, value: f64, count: i32): void {
  const values = broadcast(value);
  for (let at = array, end = array + bytesOf(count); at < end; at += 32) {
    v128.store(at, f64x2.sub(v128.load(at), values));
    v128.store(at, f64x2.sub(v128.load(at, 16), values), 16);
  }
  clearPadding(array, count);
}

/** The mean less the first value: exactly zero for a constant array. */
export function meanBeyondFirst(array: usize, count: i32): f64 {
  const first = load<f64>(array);
  const firsts = v128.load64_splat(array);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let at = array, end = array + bytesOf(count & ~7); at < end; at += BLOCK_BYTES) {
    s0 = f64x2.add(s0, f64x2.sub(v128.load(at), firsts));
    s1 = f64x2.add(s1, f64x2.sub(v128.load(at, 16), firsts));
    s2 = f64x2.add(s2, f64x2.sub(v128.load(at, 32), firsts));
    s3 = f64x2.add(s3, f64x2.sub(v128.load(at, 48), firsts));
  }
  let excess: f64 = 0;
  for (let i = count & ~7; i < count; i++) excess += get(array, i) - first;
  return (excess + sumOfFour(s0, s1, s2, s3)) / count;
}

/** Removes the mean and returns it. A constant array becomes exactly zero. */
export function removeMean(array: usize, count: i32): f64 {
  const mean = load<f64>(array) + meanBeyondFirst(array, count);
  subtract(array, mean, count);
  return mean;
}

/** The least value in lane 0, the greatest in lane 1. */
export function extremes(array: usize, count: i32): v128 {
  let low = f64x2.splat(get(array, count - 1));
  let high = low;
  for (const end = array + bytesOf(count & ~1); array < end; array += 16) {
    low = f64x2.pmin(low, v128.load(array));
    high = f64x2.pmax(high, v128.load(array));
  }
  return f64x2(
    min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1)),
    max(f64x2.extract_lane(high, 0), f64x2.extract_lane(high, 1)),
  );
}

export function span(array: usize, count: i32): f64 {
  const range = extremes(array, count);
  return f64x2.extract_lane(range, 1) - f64x2.extract_lane(range, 0);
}

/** Moves the middle of the values' range to zero. */
export function centre(array: usize, count: i32): void {
  subtract(array, sumOfLanes(extremes(array, count)) / 2, count);
}
