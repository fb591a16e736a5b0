import { Byte } from "../../bytes";

/** The standard allows 82, but receivers send longer ones. */
export const MAX_SENTENCE_BYTES = 1024;

/** The value of a hexadecimal digit in either case, or NaN. */
export function hexDigit(byte: number): number {
  if (byte >= Byte.Zero && byte <= Byte.Zero + 9) return byte - Byte.Zero;
  const letter = (byte | 0x20) - 0x61;
  return letter >= 0 && letter < 6 ? letter + 10 : NaN;
}

/** The fields of one sentence at a time, read in place. Field 0 is its name. */
export class Sentence {
  count = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private readonly starts = new Int32Array(MAX_SENTENCE_BYTES + 2);

  /** `bytes[start..end)` reach from the "$" to the checksum's last digit. */
  load(bytes: Uint8Array, start: number, end: number): void {
    const { starts } = this;
    let count = 0;
    starts[count++] = start + 1;
    for (let at = start + 1; at < end - 3; at++)
      if (bytes[at] === Byte.Comma) starts[count++] = at + 1;
    starts[count] = end - 2;
    this.bytes = bytes;
    this.count = count;
  }

  /** The field's first character, or "". */
  letter(field: number): string {
    return this.length(field) > 0 ? String.fromCharCode(this.bytes[this.starts[field]]) : "";
  }

  text(field: number): string {
    const start = this.starts[field];
    return String.fromCharCode(...this.bytes.subarray(start, start + this.length(field)));
  }

  length(field: number): number {
    return field < this.count ? this.starts[field + 1] - 1 - this.starts[field] : 0;
  }

  /** NaN if the field is empty, absent or no decimal number. */
  number(field: number): number {
    const { bytes } = this;
    const start = this.starts[field];
    const end = start + this.length(field);
    const first = bytes[start] === Byte.Minus ? start + 1 : start;
    let value = 0;
    let divisor = 0;
    for (let at = first; at < end; at++) {
      const digit = bytes[at] - Byte.Zero;
      if (digit >= 0 && digit <= 9) {
        value = value * 10 + digit;
        divisor *= 10;
      } else if (bytes[at] === Byte.Point && divisor === 0) divisor = 1;
      else return NaN;
    }
    return first >= end ? NaN : (first > start ? 0 - value : value) / (divisor || 1);
  }

  /** Seconds of the day from "hhmmss.ss". NaN in a leap second, which has no place on our scale. */
  timeOfDayS(field: number): number {
    const ms = Math.round(this.number(field) * 1000);
    const [hour, minute] = [Math.floor(ms / 1e7), Math.floor(ms / 1e5) % 100];
    const second = (ms % 1e5) / 1000;
    return ms >= 0 && hour < 24 && minute < 60 && second < 60
      ? hour * 3600 + minute * 60 + second
      : NaN;
  }

  /** Degrees from "dddmm.mm" and the hemisphere in the next field. */
  degrees(field: number): number {
    const value = this.number(field);
    const sign = { N: 1, E: 1, S: -1, W: -1 }[this.letter(field + 1)] ?? NaN;
    return sign * (Math.floor(value / 100) + (value % 100) / 60);
  }
}
