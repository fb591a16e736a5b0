// An array is the address of its first f64. The caller lays all of them out, scratch included,
// from `firstFreeByte` up: nothing here allocates.

export { laggedProducts, slidingAutocorrelation } from "./correlation";
export { decimalLines } from "./decimals";
export { fftCorrelation } from "./fft-correlation";
export { leastSquares } from "./least-squares";
export { refinePeak } from "./peak";
export { periodogram } from "./periodogram";
export { polynomialTrend } from "./polynomial";
export { fitTone } from "./tone";
export { phasors } from "./trigonometry";
export { admit, span, sumOfSquares } from "./vectors";

export function firstFreeByte(): usize {
  return __heap_base;
}
