// The kernels or their twins as a peer: node javascript.mjs BUNDLE INPUT SECONDS KERNEL N P…
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { timeCall } from "../measure.mjs";

const WARM_UP_S = 0.2;

const [bundlePath, inputPath, turnS, name, ...numbers] = process.argv.slice(2);
const [n, ...p] = numbers.map(Number);
const { [name]: kernel, DecimalLines } = createRequire(import.meta.url)(bundlePath);
const input = new Float64Array(Uint8Array.from(readFileSync(inputPath)).buffer);
const part = (index) => input.slice(index * n, (index + 1) * n);
const [x, y, z] = [0, 1, 2].map(part);
const columns = name === "leastSquares" && Array.from({ length: p[0] }, (_, j) => part(2 + j));

let reused;

/** The kernel is a reader that is kept, and its twin a function. */
function decimalLines(width) {
  const cell = (line, j) => (30 * input[j * n + line]).toFixed(2).padStart(8);
  const lineOf = (_, line) =>
    `${Array.from({ length: width }, (_, j) => cell(line, j)).join("")}\n`;
  const text = Buffer.from(Array.from({ length: n }, lineOf).join(""));
  if (kernel) return [() => kernel(text, width), (lines) => lines.flatMap((line) => line.numbers)];
  const reader = new DecimalLines(width);
  const numbersOf = (_, line) => [...reader.numbers.subarray(reader.first(line)).slice(0, width)];
  return [() => reader.read(text), (length) => Array.from({ length }, numbersOf).flat()];
}

/** Each call, and the part of its result that is compared. */
const [call, compared = (result) => result] = {
  autocorrelation: [() => kernel(y, p[0])],
  slidingAutocorrelation: [() => (reused = kernel(y, p[0], p[1], reused))],
  crossCorrelation: [() => kernel(y, z, p[0])],
  leastSquares: [() => kernel(columns, y), (fit) => fit.fitted],
  polynomialTrend: [() => kernel(x, y, p[0])],
  periodogram: [() => kernel(x, y, p[0], p[1], p[2]), (result) => result.power],
  fitTone: [() => kernel(x, y, p[0]), (tone) => [tone.amplitude]],
  refinePeak: [() => kernel(x, y, p[0], p[1]), (frequency) => [frequency]],
  decimalLines: name === "decimalLines" && decimalLines(p[0]),
}[name];

const result = call();
const sum = compared(result).reduce((total, value) => total + Math.abs(value), 0);
timeCall(call, WARM_UP_S);
process.stdin.on("data", () => console.log(timeCall(call, Number(turnS)), sum));
