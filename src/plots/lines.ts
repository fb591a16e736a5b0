import { DAY_S } from "../gnss/time";

/** The edges of a band of two standard deviations. */
export function bandAround(
  values: readonly number[],
  sigma: readonly number[],
): { low: number[]; high: number[] } {
  return {
    low: values.map((value, i) => value - 2 * sigma[i]),
    high: values.map((value, i) => value + 2 * sigma[i]),
  };
}

/** Breaks a line wherever x steps by more than `longestStep`: by default, at a missing day. */
export function withGaps(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  longestStep = 1.5 * DAY_S,
): { x: number[]; y: number[] } {
  const line = { x: [] as number[], y: [] as number[] };
  for (let i = 0; i < x.length; i++) {
    if (Math.abs(x[i] - x[i - 1]) > longestStep) {
      line.x.push((x[i] + x[i - 1]) / 2);
      line.y.push(NaN);
    }
    line.x.push(x[i]);
    line.y.push(y[i]);
  }
  return line;
}
