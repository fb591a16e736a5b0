import { Workspace } from "./workspace";

const LINE_FEED = 10;
/** What one call looks at: little enough to stay in the processor's cache. */
const WINDOW_BYTES = 32 << 10;
const MOST_LINES = 512;

/** Reads lines of plain decimals between spaces, such as " 206  -18.9081  0.0", some at a time. */
export class DecimalLines {
  /** Of the lines last read. Those of line i begin at `first(i)`. */
  readonly numbers: Float64Array;
  private readonly stride: number;

  /** `width` is the most numbers that a line may have. */
  constructor(private readonly width: number) {
    this.stride = width + 2;
    this.numbers = new Float64Array(MOST_LINES * this.stride);
  }

  /** Reads the first lines of the text, and gives how many. 0 if none ends within 32 kB. */
  read(text: Uint8Array): number {
    const length = text.subarray(0, WINDOW_BYTES).lastIndexOf(LINE_FEED) + 1;
    const space = Workspace.open(WINDOW_BYTES / 8 + this.numbers.length);
    const bytes = space.putBytes(text.subarray(0, length));
    const table = space.room(this.numbers.length);
    const lines = space.kernels.decimalLines(bytes, length, this.width, table, MOST_LINES);
    space.take(table, lines * this.stride, this.numbers);
    return lines;
  }

  /** The place of the line's line feed in the text. */
  end(line: number): number {
    return this.numbers[line * this.stride] | 0;
  }

  /** How many numbers the line has. -1 if it has too many, one of over 15 digits, or other text. */
  count(line: number): number {
    return this.numbers[line * this.stride + 1] | 0;
  }

  first(line: number): number {
    return line * this.stride + 2;
  }
}
