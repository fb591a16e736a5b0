import { bytesOf, get, set } from "./vectors";

const LINE_FEED: u32 = 10;
const RETURN: u32 = 13;
const SPACE: u32 = 32;
const MINUS: u32 = 45;
const POINT: u32 = 46;
const ZERO: u32 = 48;

/** So many digits and their power of ten are exact, which makes their quotient rounded correctly. */
const MOST_DIGITS = 15;
const POWERS_OF_TEN = memory.data((MOST_DIGITS + 1) * 8, 8);

for (let i = 0, power: f64 = 1; i <= MOST_DIGITS; i++, power *= 10) set(POWERS_OF_TEN, i, power);

/**
 * Reads lines of decimals between spaces into `table`, and returns how many: at most `mostLines`.
 * Each gets `width` + 2 numbers: the place of its line feed, the count of its decimals, and those.
 * The count is −1 for a line with more of them, or with anything else. `text` ends in a line feed.
 */
export function decimalLines(
  text: usize,
  length: i32,
  width: i32,
  table: usize,
  mostLines: i32,
): i32 {
  let lines = 0;
  for (let at = text; at < text + length && lines < mostLines; at++, lines++) {
    let count = 0;
    let byte: u32 = load<u8>(at);
    for (; count < width; count++) {
      while (byte === SPACE) byte = load<u8>(++at);
      let end = at;
      let sign: f64 = 1;
      // The processor predicts a branch, whereas adding 0 or 1 would hold up the next load.
      if (byte === MINUS) {
        byte = load<u8>(++end);
        sign = -1;
      }
      if (byte - ZERO > 9) break;
      const first = end;
      let digits: i64 = 0;
      do digits = 10 * digits + (byte - ZERO);
      while ((byte = load<u8>(++end)) - ZERO <= 9);
      const whole = i32(end - first);
      let decimals = 0;
      if (byte === POINT) {
        while ((byte = load<u8>(++end)) - ZERO <= 9) digits = 10 * digits + (byte - ZERO);
        decimals = i32(end - first) - whole - 1;
      }
      if (whole + decimals > MOST_DIGITS || byte > SPACE) break;
      // Adding 0 turns -0 into 0.
      set(table, 2 + count, (sign * f64(digits)) / get(POWERS_OF_TEN, decimals) + 0);
      at = end;
    }
    while (load<u8>(at) === SPACE) at++;
    while (load<u8>(at) === RETURN) at++;
    if (load<u8>(at) !== LINE_FEED) count = -1;
    while (load<u8>(at) !== LINE_FEED) at++;
    set(table, 0, f64(at - text));
    set(table, 1, count);
    table += bytesOf(width + 2);
  }
  return lines;
}
