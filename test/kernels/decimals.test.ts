import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DecimalLines } from "../../src/kernels/decimals";
import { decimalLines as twin } from "./twins";

function readAll(text, width) {
  const bytes = Buffer.from(text, "latin1");
  const reader = new DecimalLines(width);
  const lines = [];
  for (let start = 0, count; (count = reader.read(bytes.subarray(start))) > 0;) {
    for (let line = 0; line < count; line++) {
      const first = reader.first(line);
      const numbers = [...reader.numbers.subarray(first, first + reader.count(line))];
      lines.push({
        end: start + reader.end(line),
        numbers: reader.count(line) < 0 ? null : numbers,
      });
    }
    start = lines.at(-1).end + 1;
  }
  return lines;
}

const numbersOf = (text, width = 3) => readAll(text, width).map((line) => line.numbers);

describe("lines of decimals", () => {
  test("are read with any spaces and either line ending, up to the last whole line", () => {
    expect(numbersOf("206  -18.9081 0.1\n\n  7. 0.30  \r\n1 2")).toEqual([
      [206, -18.9081, 0.1],
      [],
      [7, 0.3],
    ]);
  });

  test.each(["1 2 3 4", "1e3", "1,5", "1-2", "1.2.3", "-", ".5", "1\t2", "1\r2", "1".repeat(16)])(
    "leave %j to the caller, and go on",
    (line) => expect(numbersOf(`${line}\n5\n`)).toEqual([null, [5]]),
  );

  test("give the nearest double, as Number() does, over many windows", () => {
    const decimal = fc.stringMatching(/^-?\d{1,7}(\.\d{0,8})?$/);
    const lines = fc.sample(fc.array(decimal, { maxLength: 11 }), { numRuns: 3000, seed: 1 });
    const text = lines.map((line) => `${line.join("  ")}\n`).join("");
    expect(text.length).toBeGreaterThan(100_000);
    expect(numbersOf(text, 11)).toEqual(lines.map((line) => line.map((each) => Number(each) + 0)));
  });

  test("agree with their twin on any text", () => {
    const unit = fc.constantFrom(..."0123456789   ..--\n\r\t\0/:e\xff");
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 60, size: "max" }), (text) => {
        expect(readAll(text, 3)).toEqual(twin(Buffer.from(text, "latin1"), 3));
      }),
      { numRuns: 3000, seed: 1 },
    );
  });
});
