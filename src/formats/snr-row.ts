import { DecimalLines } from "../kernels/decimals";
import { parseDecimal } from "../settings/kinds";

export const MAX_SNR_DB_HZ = 100;
export const FIRST_SNR_CELL = 5;
export const MAX_CELLS = 11;

/** Commas between quotes are not separators. */
const SEPARATORS = [/\t/, /;/, /\|/, /,(?=(?:[^"]*"[^"]*")*[^"]*$)/, /\s+/];
const MAX_SPELLED_BYTES = 512;
const LINE_END = Buffer.from("\n");

function numberIn(cell: string, decimalComma: boolean): number {
  if (cell === "" || /^(nan|n\/?a|null)$/i.test(cell)) return 0;
  const grouped = decimalComma ? /^\d+[. ']\d{3}(,\d*)?$/ : /^\d+[, ']\d{3}(\.\d*)?$/;
  const text = grouped.test(cell) ? cell.replace(/\D/, "") : cell;
  return parseDecimal(decimalComma ? text.replace(",", ".") : text);
}

/** A row as a spreadsheet or another program saved it. */
function readSpelled(line: string, cells: Float64Array): number {
  for (const separator of SEPARATORS) {
    const texts = line.split(separator).map((cell) => cell.replaceAll('"', "").trim());
    while (texts[0] === "") texts.shift();
    while (texts.at(-1) === "") texts.pop();
    if (texts.length === 0) return 0;
    if (texts.length <= FIRST_SNR_CELL || texts.length > MAX_CELLS) continue;
    if (!texts.slice(0, 4).every((text) => /\d/.test(text))) continue;
    const decimalComma = texts.some((text, i) => i !== 3 && text.includes(","));
    const numbers = texts.map((text) => numberIn(text, decimalComma));
    if (numbers.some(Number.isNaN)) continue;
    cells.set(numbers);
    return numbers.length;
  }
  return -1;
}

/** Whether the `count` cells from `first` on can be a row. */
export function isSnrRow(cells: Float64Array, first: number, count: number): boolean {
  for (let cell = first + FIRST_SNR_CELL; cell < first + count; cell++) {
    if (!(cells[cell] >= 0 && cells[cell] <= MAX_SNR_DB_HZ)) return false;
  }
  const number = cells[first] | 0;
  const secondOfDay = cells[first + 3];
  const isSatellite = number === cells[first] && number > 0 && number < 400 && number % 100 > 0;
  const isLook =
    Math.abs(cells[first + 1]) <= 90 &&
    Math.abs(cells[first + 2]) <= 360 &&
    Math.abs(cells[first + 4]) < 1;
  const isTime = secondOfDay >= 0 && secondOfDay <= 86_400;
  return count > FIRST_SNR_CELL && isSatellite && isLook && isTime;
}

let plain: DecimalLines | undefined;

/** Fills `cells` from a row in any spelling. Gives their count: 0 if blank, -1 if it is no row. */
export function readSnrRow(line: Buffer, cells: Float64Array): number {
  plain ??= new DecimalLines(MAX_CELLS);
  let count = plain.read(Buffer.concat([line, LINE_END])) > 0 ? plain.count(0) : -1;
  if (count >= 0) cells.set(plain.numbers.subarray(plain.first(0), plain.first(0) + count));
  else if (line.length <= MAX_SPELLED_BYTES) {
    count = readSpelled(line.toString().normalize("NFKC").replaceAll("−", "-"), cells);
  }
  return count <= 0 || isSnrRow(cells, 0, count) ? count : -1;
}
