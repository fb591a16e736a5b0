import { describe, expect, it } from "vitest";
import { epochs, hatanaka, header, rinex, sparseEpochs, truth } from "../observation-files";
import { decodeText, samples } from "../reading";

const list = sparseEpochs();
const linesOf = (text) => text.split(/(?<=\n)/);
const bodyStart = (lines) => lines.findIndex((line) => line.includes("END OF HEADER")) + 1;

/** Gives each epoch of a Hatanaka file a clock, whose line is otherwise blank. */
function withClock(list, options) {
  const lines = linesOf(hatanaka(list, options));
  let at = bodyStart(lines) + 1;
  list.forEach(({ sats }, i) => {
    lines[at] = i === 0 ? "3&123456\n" : "-7\n";
    at += Object.keys(sats).length + 2;
  });
  return lines.join("");
}

describe.each([
  ["RINEX 2, two lines a record", rinex, { version: 2.11 }],
  ["RINEX 2, one line a record", rinex, { version: 2.11, types: ["C1", "L1", "S1"] }],
  ["RINEX 3", rinex, { version: 3.04 }],
  ["Hatanaka 1", hatanaka, { version: 2.11 }],
  ["Hatanaka 3", hatanaka, { version: 3.04 }],
  ["Hatanaka 3 with a clock", withClock, { version: 3.04 }],
])("%s, with records that are blank", (_, write, options) => {
  const signals = (options.version < 3 ? ["1", "2"] : ["1C", "2W"]).slice(0, options.types ? 1 : 2);
  const expected = { snr: truth(list, { signals }), warnings: [] };
  const lines = linesOf(write(list, options));
  const read = (text, observables) => {
    const { blocks, warnings } = decodeText(text, { observables });
    return { snr: samples(blocks), warnings };
  };

  it.each(["snr", "all"])("reads the same with a blank line at any one place (%s)", (wanted) => {
    for (let at = 0; at <= lines.length; at++) {
      const result = read(lines.toSpliced(at, 0, "\n").join(""), wanted);
      expect({ at, ...result }).toEqual({ at, ...expected });
    }
  });

  it("reads the same with many at one place, or warns of a value that may be another's", () => {
    const results = lines.map((_, at) => read(lines.toSpliced(at, 0, " \n".repeat(99)).join("")));
    const warned = results.filter(({ warnings }) => warnings.length > 0);
    for (const result of results) {
      if (warned.includes(result)) expect(expected.snr).toEqual(expect.arrayContaining(result.snr));
      else expect(result).toEqual(expected);
    }
    // Where one satellite's gap ends just before its neighbour's does.
    expect(warned.length).toBeLessThanOrEqual(1);
  });

  it.each([
    ["CR CR LF", (line) => line.replace("\n", "\r\r\n")],
    ["a blank line after every line", (line) => `${line}\n`],
    ["two after every line", (line) => `${line}\r\n\r\n`],
    ["one after every eleventh", (line, i) => (i % 11 === 10 ? `${line}\n` : line)],
  ])("reads the same with %s", (_, change) => {
    expect(read(lines.map(change).join(""))).toEqual(expected);
  });

  it("gives no wrong value, and loses none in silence, when any one line is doubled", () => {
    for (let at = bodyStart(lines); at < lines.length; at++) {
      const { snr, warnings } = read(lines.toSpliced(at, 0, lines[at]).join(""));
      const wrong = snr.filter((line) => !expected.snr.includes(line));
      const told = warnings.length > 0 || snr.length === expected.snr.length;
      expect({ at, wrong, told }).toEqual({ at, wrong: [], told: true });
    }
  });
});

describe("a line that may be either of two satellites' is left out, with a warning", () => {
  const [epoch] = epochs(1, { sats: ["G05", "G12", "G30"] });
  const lone = [{ ...epoch, sats: { ...epoch.sats, G30: [] } }];
  const options = { version: 2.11, types: ["C1", "L1", "S1"] };
  const beforeG12 = (text) => linesOf(text).toSpliced(-2, 0, "\n").join("");

  it("in RINEX 2", () => {
    const { blocks, warnings } = decodeText(beforeG12(rinex(lone, options)));
    const line = linesOf(header(options)).length + 1;
    expect(samples(blocks)).toEqual(["G05 1 0.000 40"]);
    expect(warnings).toEqual([expect.stringContaining(`line ${line}: the epoch has 4 lines`)]);
  });

  it("in Hatanaka's form", () => {
    const { blocks, warnings } = decodeText(beforeG12(hatanaka(lone, options)));
    expect(blocks).toEqual([]);
    expect(warnings[0]).toMatch(/line 13: the epoch has too many lines/);
  });
});
