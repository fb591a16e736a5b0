import { Byte } from "../bytes";
import type { Layout, Records } from "./records";

/** For each field: the order reached, the order wanted, then the value and its differences. */
enum State {
  NoArc = -1,
  MaxOrder = 5,
  Stride = MaxOrder + 3,
}

/** Applies a line of text differences: a space keeps a byte, and & makes it a space. */
export function patchText(text: Uint8Array, bytes: Uint8Array, start: number, end: number): void {
  for (let at = start, to = 0; at < end && to < text.length; at++, to++) {
    if (bytes[at] !== Byte.Space) text[to] = bytes[at] === Byte.Ampersand ? Byte.Space : bytes[at];
  }
}

/** Spaces fall at random, so they are counted without a branch. */
function skipFields(bytes: Uint8Array, start: number, end: number, count: number): number {
  let at = start;
  for (let left = count; left > 0 && at < end; at++) left += ((bytes[at] ^ Byte.Space) - 1) >> 31;
  return at;
}

/** The running differences of one satellite's wanted observations, in thousandths. */
export class SatelliteArcs {
  /** The number of the last epoch that had the satellite. */
  epoch = -1;
  private readonly state: Float64Array;
  private readonly flags: Uint8Array;
  private readonly wantsFlags: boolean;

  constructor(
    readonly layout: Layout,
    private readonly version: number,
  ) {
    this.state = new Float64Array(layout.fields.length * State.Stride);
    this.flags = new Uint8Array(2 * layout.typeCount);
    this.wantsFlags = layout.fields.some((field) => field.lossOfLock);
  }

  reset(): void {
    this.state.fill(State.NoArc);
    this.flags.fill(Byte.Space);
  }

  /** The wanted observations that the last line had, by their place in it. */
  get present(): number[] {
    const hasArc = (i: number): boolean => this.state[i * State.Stride] !== State.NoArc;
    return this.layout.fields.flatMap(({ index }, i) => (hasArc(i) ? index : []));
  }

  /** Whether the last line had no difference. */
  get isNew(): boolean {
    return this.layout.fields.every((_, i) => this.state[i * State.Stride] <= 0);
  }

  /** The last value of the field in a place, in thousandths. */
  valueAt(index: number): number {
    return this.state[
      this.layout.fields.findIndex((field) => field.index === index) * State.Stride + 2
    ];
  }

  /** False if the line is damaged. */
  read(bytes: Uint8Array, start: number, end: number): boolean {
    const { fields, typeCount } = this.layout;
    let at = start;
    let index = 0;
    for (let i = 0; i < fields.length; i++, index++) {
      if (index < fields[i].index) at = skipFields(bytes, at, end, fields[i].index - index);
      index = fields[i].index;
      if (at >= end || bytes[at] === Byte.Space) this.state[i * State.Stride] = State.NoArc;
      else if ((at = this.readField(bytes, at, end, i * State.Stride)) < 0) return false;
      at++;
    }
    if (!this.wantsFlags) return true;
    patchText(this.flags, bytes, skipFields(bytes, at, end, typeCount - index), end);
    return true;
  }

  store(records: Records): void {
    const { state, flags } = this;
    const { rows, fields } = this.layout;
    if (fields.length === 0) return;
    const row = rows.rowAt(records.timeS);
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i];
      if (state[i * State.Stride] !== State.NoArc) {
        const value = state[i * State.Stride + 2] / 1000;
        records.store(field, row, value, flags[2 * field.index], records.lines.number);
      } else if (this.version < 3) flags[2 * field.index] = Byte.Space;
    }
  }

  /** Gives where the field ends, or -1. "3&" before a number begins an arc of third differences. */
  private readField(bytes: Uint8Array, start: number, end: number, slot: number): number {
    const { state } = this;
    let at = start;
    let order = state[slot] | 0;
    if (at + 1 < end && bytes[at + 1] === Byte.Ampersand) {
      const wanted = bytes[at] - Byte.Zero;
      if (wanted < 0 || wanted > State.MaxOrder) return -1;
      state[slot + 1] = wanted;
      order = 0;
      at += 2;
    } else if (order === State.NoArc) return -1;
    else if (order < state[slot + 1]) order++;
    const negative = bytes[at] === Byte.Minus;
    if (negative) at++;
    const first = at;
    let value = 0;
    for (; at < end && bytes[at] !== Byte.Space; at++) {
      const digit = bytes[at] - Byte.Zero;
      if (digit < 0 || digit > 9) return -1;
      value = value * 10 + digit;
    }
    if (at === first || at - first > 15) return -1;
    state[slot] = order;
    state[slot + 2 + order] = value = negative ? -value : value;
    for (let k = slot + 1 + order; k >= slot + 2; k--) value = state[k] += value;
    return at;
  }
}
