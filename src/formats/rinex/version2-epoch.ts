import { Byte } from "../bytes";
import type { EpochLine } from "./epoch-line";
import { FIELD_BYTES } from "./fields";

export const LINE_BYTES = 80;
export const LINE_FIELDS = LINE_BYTES / FIELD_BYTES;

/** The lines of one epoch of RINEX 2, until it is known whose they are. */
export class Version2Epoch {
  /** The satellites listed so far. */
  readonly keys: number[] = [];
  /** Of each line that is held: its number in the file, and whether it is blank. */
  readonly numbers: number[] = [];
  readonly blanks: boolean[] = [];
  /** The line in each slot of the records, where that is not simply the next. */
  placed?: number[];

  constructor(
    readonly head: EpochLine,
    readonly headNumber: number,
    readonly linesPerRecord: number,
    /** The lines, each padded to 80 bytes. */
    public bytes: Buffer = Buffer.alloc(64 * LINE_BYTES),
  ) {}

  /** The number of lines that the records should have. */
  get slots(): number {
    return this.keys.length * this.linesPerRecord;
  }

  hold(bytes: Buffer, start: number, end: number, number: number, blank: boolean): void {
    let to = this.blanks.length * LINE_BYTES;
    if (to === this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * to);
    const held = this.bytes;
    for (let at = start; at < start + LINE_BYTES; at++) {
      held[to++] = at < end && !blank ? bytes[at] : Byte.Space;
    }
    this.numbers.push(number);
    this.blanks.push(blank);
  }

  /** Undefined if the satellite is not listed. */
  slotOf(key: number, lineOfRecord: number): number | undefined {
    const index = this.keys.indexOf(key);
    return index < 0 ? undefined : index * this.linesPerRecord + lineOfRecord;
  }

  lineIn(slot: number): number {
    return this.placed?.[slot] ?? slot;
  }

  /** A blank line for a negative index. */
  line(index: number): Buffer {
    if (index < 0) return Buffer.alloc(LINE_BYTES, Byte.Space);
    return this.bytes.subarray(index * LINE_BYTES, (index + 1) * LINE_BYTES);
  }
}
