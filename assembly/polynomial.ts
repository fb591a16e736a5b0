import { addProduct, broadcast, bytesOf, clearPadding, extremes, meanOf } from "./vectors";
import { rescale, sumOfLanes } from "./vectors";

/** When a polynomial's sum of squares falls to this share of the last, the points have run out. */
const LEAST_NEW_SHARE: f64 = 1e-18;

/**
 * Replaces `y` by its least-squares polynomial of `x`, which is overwritten. The basis is made
 * orthogonal on these very points by Forsythe's three-term recurrence, so each degree is one pass
 * over them and no system is solved. `residual`, `older` and `newer` are scratch.
 */
export function polynomialTrend(
  x: usize,
  y: usize,
  count: i32,
  degree: i32,
  residual: usize,
  older: usize,
  newer: usize,
): void {
  const bytes = bytesOf(count);
  const range = extremes(x, count);
  const halfSpan = (f64x2.extract_lane(range, 1) - f64x2.extract_lane(range, 0)) / 2;
  rescale(x, x, f64x2.extract_lane(range, 0), isFinite(1 / halfSpan) ? 1 / halfSpan : 0, count);
  const ones = broadcast(1);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(older + at, ones);
    v128.store(newer + at, ones);
  }
  clearPadding(older, count);
  clearPadding(newer, count);

  let unfitted = y;
  let squares: f64 = count;
  let centre = meanOf(x, count);
  let ratio: f64 = 0;
  let coefficient = meanOf(y, count);
  for (let k = 1; k <= degree; k++) {
    const centres = broadcast(centre);
    const ratios = broadcast(-ratio);
    const coefficients = broadcast(-coefficient);
    let nextSquares = f64x2.splat(0);
    let moment = nextSquares;
    let projection = nextSquares;
    for (let at: usize = 0; at < bytes; at += 16) {
      const place = v128.load(x + at);
      const last = v128.load(newer + at);
      const rest = addProduct(v128.load(unfitted + at), coefficients, last);
      const raised = f64x2.mul(f64x2.sub(place, centres), last);
      const next = addProduct(raised, ratios, v128.load(older + at));
      const square = f64x2.mul(next, next);
      v128.store(residual + at, rest);
      v128.store(older + at, next);
      nextSquares = f64x2.add(nextSquares, square);
      moment = addProduct(moment, square, place);
      projection = addProduct(projection, next, rest);
    }
    unfitted = residual;
    const spare = newer;
    newer = older;
    older = spare;
    ratio = sumOfLanes(nextSquares) / squares;
    squares = sumOfLanes(nextSquares);
    coefficient = 0;
    if (!(ratio > LEAST_NEW_SHARE)) break;
    centre = sumOfLanes(moment) / squares;
    coefficient = sumOfLanes(projection) / squares;
  }
  const coefficients = broadcast(-coefficient);
  for (let at: usize = 0; at < bytes; at += 16) {
    const rest = addProduct(v128.load(unfitted + at), coefficients, v128.load(newer + at));
    v128.store(y + at, f64x2.sub(v128.load(y + at), rest));
  }
}
