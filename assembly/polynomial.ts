import { addProduct, broadcast, bytesOf, get, lessProduct } from "./vectors";
import { meanBeyondFirst, set, span, sumOfLanes } from "./vectors";

/** When a polynomial's sum of squares falls to this share of the last, the points have run out. */
const LEAST_NEW_SHARE: f64 = 1e-18;

// What is kept for each two points. Side by side, one address reaches all four.
const PLACE: usize = 0;
const RESIDUAL: usize = 16;
const OLDER: usize = 32;
const NEWER: usize = 48;
const RECORD_BYTES: usize = 64;

/** Of the newest polynomial p: Σp², Σp²·place and Σp·residual. */
const SUMS = memory.data(3 * 8, 8);

/**
 * Replaces `y` by its least-squares polynomial of `x`. The basis is made orthogonal on these very
 * points by Forsythe's three-term recurrence, so each degree is one pass over them and no system is
 * solved. `scratch` holds four padded arrays.
 */
export function polynomialTrend(x: usize, y: usize, count: i32, degree: i32, scratch: usize): void {
  const end = scratch + 4 * bytesOf(count);
  let squares: f64 = count;
  let coefficient: f64 = 0;
  beginRecords(x, y, count, scratch);
  for (let k = 1; k <= degree; k++) {
    const ratio = get(SUMS, 0) / squares;
    squares = get(SUMS, 0);
    coefficient = 0;
    if (!(ratio > LEAST_NEW_SHARE)) break;
    coefficient = get(SUMS, 2) / squares;
    if (k < degree) raiseDegree(scratch, end, get(SUMS, 1) / squares, ratio, coefficient);
  }
  const coefficients = broadcast(-coefficient);
  let at = scratch;
  do {
    const rest = addProduct(v128.load(at, RESIDUAL), coefficients, v128.load(at, NEWER));
    v128.store(y, f64x2.sub(v128.load(y), rest));
    y += 16;
  } while ((at += RECORD_BYTES) < end);
}

function keepSums(squares: v128, moment: v128, projection: v128): void {
  set(SUMS, 0, sumOfLanes(squares));
  set(SUMS, 1, sumOfLanes(moment));
  set(SUMS, 2, sumOfLanes(projection));
}

/** Takes the mean out of y, and makes degrees 0 and 1 in the same pass. Both are 0 in the padding. */
function beginRecords(x: usize, y: usize, count: i32, at: usize): void {
  const perHalfSpan = 2 / span(x, count);
  const scale = isFinite(perHalfSpan) ? perHalfSpan : 0;
  const centres = broadcast(scale * meanBeyondFirst(x, count));
  const means = broadcast(load<f64>(y) + meanBeyondFirst(y, count));
  const origins = v128.load64_splat(x);
  const scales = broadcast(scale);
  const last = x + bytesOf(count - 1);
  let ones = broadcast(1);
  let squares = f64x2.splat(0);
  let moment = squares;
  let projection = squares;
  do {
    if (x === last) ones = f64x2(1, 0);
    const place = f64x2.mul(f64x2.sub(v128.load(x), origins), scales);
    const rest = lessProduct(v128.load(y), means, ones);
    const next = f64x2.mul(f64x2.sub(place, centres), ones);
    const square = f64x2.mul(next, next);
    v128.store(at, place, PLACE);
    v128.store(at, rest, RESIDUAL);
    v128.store(at, ones, OLDER);
    v128.store(at, next, NEWER);
    squares = f64x2.add(squares, square);
    moment = addProduct(moment, square, place);
    projection = addProduct(projection, next, rest);
    y += 16;
    at += RECORD_BYTES;
  } while ((x += 16) <= last);
  keepSums(squares, moment, projection);
}

/** Takes `coefficient` times the newest polynomial out of the residual, and makes the next. */
function raiseDegree(at: usize, end: usize, centre: f64, ratio: f64, coefficient: f64): void {
  const centres = broadcast(centre);
  const ratios = broadcast(-ratio);
  const coefficients = broadcast(-coefficient);
  let squares = f64x2.splat(0);
  let moment = squares;
  let projection = squares;
  do {
    const place = v128.load(at, PLACE);
    const last = v128.load(at, NEWER);
    const rest = addProduct(v128.load(at, RESIDUAL), coefficients, last);
    const raised = f64x2.mul(f64x2.sub(place, centres), last);
    const next = addProduct(raised, ratios, v128.load(at, OLDER));
    const square = f64x2.mul(next, next);
    v128.store(at, rest, RESIDUAL);
    v128.store(at, last, OLDER);
    v128.store(at, next, NEWER);
    squares = f64x2.add(squares, square);
    moment = addProduct(moment, square, place);
    projection = addProduct(projection, next, rest);
  } while ((at += RECORD_BYTES) < end);
  keepSums(squares, moment, projection);
}
