import { Byte } from "../bytes";
import { type EpochLine, parseEpochLine } from "./epoch-line";
import { patchText } from "./hatanaka-arcs";
import { satelliteKey } from "./records";

const MAX_SATELLITES = 999;
const MAX_CLOCK_BYTES = 32;

/** One number, and perhaps a second for its picoseconds. */
export function isClockLine(bytes: Buffer, start = 0, end = bytes.length): boolean {
  while (end > start && bytes[end - 1] === Byte.Space) end--;
  return (
    end - start <= MAX_CLOCK_BYTES &&
    /^((\d&)?-?\d+( \S+)?)?$/.test(bytes.toString("latin1", start, end))
  );
}

/** An epoch's line and its list of satellites, of which a Hatanaka file holds only the changes. */
export class EpochText {
  private readonly listColumn: number;
  private readonly text: Buffer;

  constructor(private readonly version: number) {
    this.listColumn = version < 3 ? 32 : 41;
    this.text = Buffer.alloc(this.listColumn + 3 * MAX_SATELLITES, Byte.Space);
  }

  copy(): EpochText {
    const copy = new EpochText(this.version);
    copy.text.set(this.text);
    return copy;
  }

  /** Undefined if the changes make no epoch of it. */
  patch(bytes: Buffer, start = 0, end = bytes.length): EpochLine | undefined {
    patchText(this.text, bytes, start, end);
    return parseEpochLine(this.text.toString("latin1", 0, this.listColumn), this.version);
  }

  keyAt(index: number): number {
    return satelliteKey(this.text, this.listColumn + 3 * index);
  }
}
