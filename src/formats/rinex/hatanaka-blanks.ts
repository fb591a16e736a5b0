// A blank line in a Hatanaka epoch may be the clock's or a satellite's, or may have been added.
// A difference needs the same observation in the epoch before, and that tells them apart.

import { Byte } from "../bytes";
import { isBlank } from "./fields";
import { type EpochText, isClockLine } from "./hatanaka-epoch";
import { Place, placeLines } from "./place-lines";

export interface LinePlace {
  readonly number: number;
  readonly unterminated: boolean;
}

interface HeldLine extends LinePlace {
  readonly bytes: Buffer;
  readonly blank: boolean;
}

/** What belongs in one line of an epoch: the clock, or a satellite. */
export interface Slot {
  readonly key: number;
  /** The fields that are read, by their place in the line. */
  readonly fields: readonly number[];
  /** Those of them that the epoch before has. */
  readonly before: readonly number[];
  /** None of these was a difference. */
  readonly isNew?: boolean;
}

/** The lines whose place is certain, by their key. A blank one may be undefined. */
type NextEpoch = ReadonlyMap<number, HeldLine | undefined>;

export const CLOCK_KEY = -2;

/** Held beyond two epochs like this one, since the next may have more satellites. */
const SPARE_LINES = 20;

const textOf = (line?: HeldLine): string => line?.bytes.toString("latin1") ?? "";
const cellsOf = (line?: HeldLine): string[] => textOf(line).split(" ");
const mayBeClock = (line?: HeldLine): boolean => !line || line.blank || isClockLine(line.bytes);
const isDifference = (field = ""): boolean => field !== "" && field[1] !== "&";

const AGAINST = { vanishing: 1, repeatedLine: 2, beginningAgain: 2 };

/** Whether `now` can follow a line that has just the fields `before`, and how unusual that is. */
function against(now: string[], fields: readonly number[], before: readonly number[]): number {
  if (fields.some((field) => isDifference(now[field]) && !before.includes(field))) return Infinity;
  const kept = before.filter((field) => now[field]);
  if (before.length === 0 || kept.some((field) => isDifference(now[field]))) return 0;
  return kept.length === 0 ? AGAINST.vanishing : AGAINST.beginningAgain;
}

/** False where the next epoch suggests that a satellite was given a line that is not its own. */
function goesOn({ key, fields, before, isNew }: Slot, next?: NextEpoch): boolean {
  if (!next?.has(key)) return true;
  return against(cellsOf(next.get(key)), fields, before) <= (isNew ? 0 : AGAINST.vanishing);
}

function place(
  lines: readonly HeldLine[],
  slots: readonly Slot[],
  next?: NextEpoch,
): number[] | undefined {
  if (lines.length <= slots.length) return lines.map((_, line) => line);
  const texts = lines.map(textOf);
  const cells = lines.map(cellsOf);
  const after = slots.map(({ key }) => (next?.has(key) ? cellsOf(next.get(key)) : undefined));
  const inSlot = (line: number, slot: number): number => {
    const own = line === Place.Blank ? [] : cells[line];
    const { key, fields, before } = slots[slot];
    if (key === CLOCK_KEY && !mayBeClock(lines[line])) return Infinity;
    const present = fields.filter((field) => own[field]);
    return against(own, fields, before) + (after[slot] ? against(after[slot], fields, present) : 0);
  };
  const extra = (line: number): number =>
    texts[line] === texts[line - 1] ? AGAINST.repeatedLine : Infinity;
  const blanks = lines.map(({ blank }) => blank);
  return placeLines(blanks, slots.length, { inSlot, extra });
}

/** The lines from a doubtful one to the end of the next epoch. */
export class HeldLines {
  private readonly lines: HeldLine[] = [];
  private filled = 0;
  private blankRun = 0;

  /** `done` are the epoch's satellites that have been read, and `slots` its lines still due. */
  constructor(
    private readonly done: readonly Slot[],
    private readonly slots: readonly Slot[],
    private readonly epochText: EpochText,
  ) {}

  /** True once they reach past the next epoch. */
  get isFull(): boolean {
    return this.filled > this.slots.length + this.mostLines;
  }

  private get mostLines(): number {
    return this.done.length + this.slots.length + SPARE_LINES;
  }

  add(bytes: Buffer, start: number, end: number, { number, unterminated }: LinePlace): void {
    const blank = isBlank(bytes, start, end);
    this.blankRun = blank ? this.blankRun + 1 : 0;
    // More blank lines in a row than the epoch has lines say nothing new.
    if (this.blankRun > this.mostLines) return;
    this.lines.push({
      bytes: Buffer.from(bytes.subarray(start, end)),
      number,
      blank,
      unterminated,
    });
    if (!blank) this.filled++;
  }

  /** The line for each slot, none where it is blank, unless that is uncertain; and those after. */
  sort(): { first: HeldLine; own?: (HeldLine | undefined)[]; rest: HeldLine[] } {
    const { lines, slots } = this;
    const end = this.epochEnd(0, slots.length, this.epochText);
    const next = end > slots.length ? this.next(end) : undefined;
    const placed = place(lines.slice(0, end), slots, next);
    const isPlaced = ({ key, fields }: Slot, i: number): boolean =>
      placed?.[i] !== Place.Doubtful || key === CLOCK_KEY || fields.length === 0;
    const isCertain = slots.every(isPlaced) && this.done.every((slot) => goesOn(slot, next));
    const own = isCertain ? placed?.map((line) => (line < 0 ? undefined : lines[line])) : undefined;
    return { first: lines[0], own, rest: lines.slice(end) };
  }

  /** The next epoch's line is followed by a clock's, or is the last and may be cut. */
  private epochEnd(from: number, slots: number, epochText: EpochText): number {
    const { lines } = this;
    for (let at = from + slots; at < lines.length; at++) {
      const { bytes, blank, unterminated } = lines[at];
      if (bytes[0] !== Byte.Space || (blank && !unterminated)) continue;
      if (epochText.copy().patch(bytes) && mayBeClock(lines[at + 1])) return at;
    }
    return lines.length;
  }

  /** The lines of the epoch that begins at `at`, as far as their count tells whose they are. */
  private next(at: number): NextEpoch | undefined {
    const text = this.epochText.copy();
    const epoch = at < this.lines.length && text.patch(this.lines[at].bytes);
    if (!epoch) return undefined;
    const keys = [CLOCK_KEY, ...Array.from({ length: epoch.count }, (_, i) => text.keyAt(i))];
    const lines = this.lines.slice(at + 1, this.epochEnd(at + 1, keys.length, text));
    const slots = keys.map((key) => ({ key, fields: [], before: [] }));
    const placed = lines.length < keys.length ? undefined : place(lines, slots);
    return new Map(
      placed?.flatMap((line, i) => (line === Place.Doubtful ? [] : [[keys[i], lines[line]]])),
    );
  }
}
