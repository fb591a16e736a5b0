import { describe, expect, test } from "vitest";
import { leastSquares, polynomialTrend } from "../../src/kernels/least-squares";
import { expectClose, LENGTHS, noise, series } from "./series";
import * as twin from "./twins";

const of = (...values) => Float64Array.from(values);

describe("least squares", () => {
  test("equals its twin at every length and width, with and without weights", () => {
    for (const n of LENGTHS) {
      for (const width of [1, 2, 3, 4, 5, 9].filter((each) => each < n)) {
        const columns = Array.from({ length: width }, (_, j) => noise(n, 7 * j + 2));
        for (const weights of [undefined, noise(n, 99).map((value) => 1.5 + value)]) {
          const fit = leastSquares(columns, noise(n), weights);
          const expected = twin.leastSquares(columns, noise(n), weights);
          expectClose(fit.coefficients, expected.coefficients, 1e-10);
          expectClose(fit.fitted, expected.fitted, 1e-10);
          expectClose(fit.covariance, expected.covariance, 1e-10);
          expectClose([fit.residualSumOfSquares], [expected.residualSumOfSquares], 1e-10);
          expect(fit.rank).toBe(width);
        }
      }
    }
  });

  test("gives the textbook line, and the fitted value of a point without weight", () => {
    const fit = leastSquares([of(1, 1, 1, 1), of(0, 1, 2, 4)], of(6, 0, 0, 99), of(1, 1, 1, 0));
    expectClose(fit.coefficients, [5, -3]);
    expectClose(fit.fitted, [5, 2, -1, -7]);
    expectClose(fit.covariance, [5 / 6, -1 / 2, -1 / 2, 1 / 2]);
    expect(fit.residualSumOfSquares).toBeCloseTo(6, 12);
  });

  test("is not moved by a wild value without weight, even at that point", () => {
    const fit = leastSquares([of(1, 1, 1), of(0, 1, 2)], of(5, 2, 1e30), of(1, 1, 0));
    expectClose(fit.fitted, [5, 2, -1]);
  });

  test("solves Läuchli's problem, whose normal equations are singular in floating point", () => {
    const fit = leastSquares([of(1, 1e-8, 0), of(1, 0, 1e-8)], of(3, 1e-8, 2e-8));
    expectClose(fit.coefficients, [1, 2], 1e-7);
  });

  test("leaves out columns that add nothing", () => {
    const [a, b] = [noise(20, 1), noise(20, 2)];
    const y = series(20, (i) => 2 * a[i] - b[i]);
    const fit = leastSquares([a, a.map((value) => 0.3 * value), new Float64Array(20), b], y);
    expect(fit.rank).toBe(2);
    expectClose(fit.coefficients, [2, 0, 0, -1]);
    expect([fit.covariance[5], fit.covariance[10]]).toEqual([Infinity, Infinity]);
    expectClose(
      [0, 3, 12, 15].map((i) => fit.covariance[i]),
      twin.leastSquares([a, b], y).covariance,
    );
  });

  test("has a defined answer without rows, without columns, and with too few rows", () => {
    expect(leastSquares([of()], of())).toMatchObject({ rank: 0, coefficients: of(0) });
    expect(leastSquares([], of(3, 4))).toMatchObject({ residualSumOfSquares: 25 });
    expect(leastSquares([of(2), of(5)], of(6))).toMatchObject({ rank: 1, coefficients: of(3, 0) });
  });

  test("says what is wrong with its input", () => {
    expect(() => leastSquares([of(1, 2), of(1)], of(1, 2))).toThrow("1 values in column 2");
    expect(() => leastSquares([of(1, NaN)], of(1, 2))).toThrow("Value 2 of column 1 is NaN");
    expect(() => leastSquares([of(1, 2)], of(1, 2), of(1, -1))).toThrow("Weight 2 is -1");
  });
});

describe("polynomial trend", () => {
  test("equals its twin at every length and degree", () => {
    for (const n of LENGTHS) {
      const x = noise(n, 5).map((value, i) => i + 0.4 * value);
      for (let degree = 0; degree < Math.min(n, 10); degree++) {
        const expected = twin.polynomialTrend(x, noise(n), degree);
        expectClose(polynomialTrend(x, noise(n), degree), expected, 1e-9);
      }
    }
  });

  test("reproduces a polynomial of GPS seconds", () => {
    const y = series(500, (i) => 40 + (i / 300) ** 9 - 3 * (i / 300) ** 2);
    const timeS = series(500, (i) => 1.4e9 + 30 * i);
    expectClose(polynomialTrend(timeS, y, 9), y);
  });

  test("with few distinct points goes through the mean at each", () => {
    expectClose(
      polynomialTrend(of(0.1, 0.1, 0.7, 0.7, 0.7), of(1, 3, 4, 5, 9), 4),
      [2, 2, 6, 6, 6],
    );
    expectClose(polynomialTrend(of(7, 7), of(1, 3), 4), [2, 2]);
    expect(polynomialTrend(of(), of(), 4)).toEqual(of());
  });

  test("of a constant is exactly that constant", () => {
    const y = new Float64Array(37).fill(41.3);
    expect(polynomialTrend(noise(37), y, 4)).toEqual(y);
  });

  test("says what is wrong with its input", () => {
    expect(() => polynomialTrend(of(1, 2), of(1, NaN), 1)).toThrow("Value 2 of y is NaN");
    expect(() => polynomialTrend(of(1, 2), of(1, 2), -1)).toThrow("The degree is -1");
  });
});
