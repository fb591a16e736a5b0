import { phasors } from "./trigonometry";
import { addProduct, bytesOf, paddedBytesOf, removeMean, set, sumOfLanes } from "./vectors";
import { sumOfSquares } from "./vectors";

/** A cosine or sine whose own mean square is below this cannot be told from the other terms. */
const LEAST_MEAN_SQUARE: f64 = 1e-9;

// The latest fit.
let cosineWeight: f64 = 0;
let sineWeight: f64 = 0;
let toneMean: f64 = 0;

/**
 * The sum of squares that a tone explains in `y`, whose mean is zero.
 * `scratch` holds two padded arrays of `count`.
 */
export function tonePower(x: usize, y: usize, count: i32, frequency: f64, scratch: usize): f64 {
  const sines = scratch + paddedBytesOf(count);
  phasors(x, count, frequency, scratch, sines);
  let c = f64x2.splat(0);
  let s = c;
  let cc = c;
  let cs = c;
  let yc = c;
  let ys = c;
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const cosine = v128.load(scratch + at);
    const sine = v128.load(sines + at);
    const value = v128.load(y + at);
    c = f64x2.add(c, cosine);
    s = f64x2.add(s, sine);
    cc = addProduct(cc, cosine, cosine);
    cs = addProduct(cs, cosine, sine);
    yc = addProduct(yc, value, cosine);
    ys = addProduct(ys, value, sine);
  }
  const n = count as f64;
  const meanCosine = sumOfLanes(c) / n;
  const meanSine = sumOfLanes(s) / n;
  solveWeights(
    sumOfLanes(cc) - n * meanCosine * meanCosine,
    n - sumOfLanes(cc) - n * meanSine * meanSine,
    sumOfLanes(cs) - n * meanCosine * meanSine,
    sumOfLanes(yc),
    sumOfLanes(ys),
    LEAST_MEAN_SQUARE * n,
  );
  toneMean = cosineWeight * meanCosine + sineWeight * meanSine;
  return max(0, cosineWeight * sumOfLanes(yc) + sineWeight * sumOfLanes(ys));
}

/** The 2 × 2 normal equations. If they are singular, the larger term is fitted alone. */
function solveWeights(cc: f64, ss: f64, cs: f64, yc: f64, ys: f64, least: f64): void {
  const larger = max(cc, ss);
  const determinant = cc * ss - cs * cs;
  if (larger > least && determinant > least * larger) {
    cosineWeight = (ss * yc - cs * ys) / determinant;
    sineWeight = (cc * ys - cs * yc) / determinant;
  } else {
    cosineWeight = larger > least && cc >= ss ? yc / cc : 0;
    sineWeight = larger > least && cc < ss ? ys / ss : 0;
  }
}

/**
 * Writes the weights of the cosine and of the sine, the mean and the residual sum of squares.
 * `y` is overwritten; `scratch` holds two padded arrays of `count`.
 */
export function fitTone(
  x: usize,
  y: usize,
  count: i32,
  frequency: f64,
  scratch: usize,
  out: usize,
): void {
  const mean = removeMean(y, count);
  const power = tonePower(x, y, count, frequency, scratch);
  set(out, 0, cosineWeight);
  set(out, 1, sineWeight);
  set(out, 2, mean - toneMean);
  set(out, 3, max(0, sumOfSquares(y, count) - power));
}
