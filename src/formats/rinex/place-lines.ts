// In RINEX 2 and in Hatanaka's form a line's place says whose it is, and a blank line may be a
// record without values. This tells those from blank lines that were added.

export enum Place {
  Blank = -1,
  Doubtful = -2,
}

/** How much speaks against a reading of the lines: below 0 if in favour, Infinity if it cannot be. */
export interface Evidence {
  /** Against a line, or a blank one, being the one that belongs in a slot. */
  inSlot(line: number | Place.Blank, slot: number): number;
  /** Against a line that is not blank being none of the epoch's. */
  extra(line: number): number;
}

/** A reading is ruled out by this much more evidence than speaks against the best. */
const DECISIVE = 2;
/** Enough for an epoch of 300 lines with as many blank ones added. */
const MAX_READINGS = 1e5;

/**
 * Which of the lines is in each slot, where there are more lines than slots. Undefined if no
 * reading fits. The best readings are found from both ends, by dynamic programming.
 */
export function placeLines(
  blanks: readonly boolean[],
  slots: number,
  evidence: Evidence,
): number[] | undefined {
  // A cell is a slot, with the number of lines left out before it.
  const width = blanks.length - slots + 1;
  const cells = (slots + 1) * width;
  if (width < 1 || cells > MAX_READINGS) return undefined;
  const leave = blanks.map((blank, line) => (blank ? 0 : evidence.extra(line)));
  const take = new Float64Array(cells).fill(Infinity);
  const [before, after] = [take.slice(), take.slice()];
  before[0] = after[cells - 1] = 0;
  for (let slot = 0, cell = 0; slot <= slots; slot++) {
    const asBlank = slot < slots ? evidence.inSlot(Place.Blank, slot) : Infinity;
    for (let line = slot; line < slot + width; line++, cell++) {
      if (slot > 0) before[cell] = before[cell - width] + take[cell - width];
      if (line > slot) before[cell] = Math.min(before[cell], before[cell - 1] + leave[line - 1]);
      if (slot === slots || before[cell] === Infinity) continue;
      take[cell] = blanks[line] ? asBlank : evidence.inSlot(line, slot);
    }
  }
  const limit = before[cells - 1] + DECISIVE;
  if (limit === Infinity) return undefined;
  const placed: (number | undefined)[] = new Array<undefined>(slots).fill(undefined);
  for (let slot = slots, cell = cells - 1; slot >= 0; slot--) {
    for (let line = slot + width - 1; line >= slot; line--, cell--) {
      if (slot < slots) after[cell] = take[cell] + after[cell + width];
      if (slot < slots && before[cell] + after[cell] < limit) {
        const content = blanks[line] ? Place.Blank : line;
        placed[slot] = (placed[slot] ?? content) === content ? content : Place.Doubtful;
      }
      if (line === slot + width - 1) continue;
      after[cell] = Math.min(after[cell], leave[line] + after[cell + 1]);
    }
  }
  return placed.map((content) => content ?? Place.Doubtful);
}
