import { Byte } from "../bytes";
import { type EpochLine, isEvent, parseEpochLine } from "./epoch-line";
import { beginsHeader, endsWithinValue, FIELD_BYTES, isBlank, readFields } from "./fields";
import { Place, placeLines } from "./place-lines";
import { type Body, type Records, satelliteKey } from "./records";
import { LINE_BYTES, LINE_FIELDS, Version2Epoch } from "./version2-epoch";
import { version2Evidence } from "./version2-evidence";

const LIST_COLUMN = 32;
const LIST_LENGTH = 12;

/**
 * RINEX 2: records do not name their satellite, and blank lines count. So an epoch is read only
 * when the next one shows how many lines it has. One with too many waits for that one's values.
 */
export class Version2Body implements Body {
  private epoch?: Version2Epoch;
  private waiting?: Version2Epoch;
  /** The last epoch that was read, and the bytes of the one before, to use again. */
  private previous?: Version2Epoch;
  private spare?: Buffer;
  /** The types before an event, until the next epoch. */
  private typesBefore?: string;
  private blankRun = 0;
  /** Bytes of the last line, if the file ends without its newline. */
  private lastBytes?: number;
  private lost = false;

  constructor(private readonly records: Records) {}

  read(bytes: Buffer, start: number, end: number): boolean {
    // A record has its first decimal point in column 11, and an event without a time has none.
    const mayBeEpoch =
      end - start >= 29 && bytes[start + 10] !== Byte.Point && bytes[start + 26] === Byte.Space;
    const head = mayBeEpoch && parseEpochLine(bytes.toString("latin1", start, end), 2);
    const { epoch } = this;
    if (head) this.beginEpoch(head, bytes, start, end);
    else if (beginsHeader(bytes, start, end)) return false;
    else if (!epoch) {
      if (!isBlank(bytes, start, end)) this.lose("expected an epoch line");
    } else if (epoch.keys.length >= epoch.head.count) this.hold(epoch, bytes, start, end);
    else if (!isBlank(bytes, start, end)) this.readList(epoch, bytes, start, end);
    return true;
  }

  finish(): void {
    const { epoch, records } = this;
    if (epoch && this.isCut(epoch)) records.sayCut(epoch.headNumber);
    while (epoch && epoch.blanks.length < epoch.slots) {
      epoch.hold(epoch.bytes, 0, 0, records.lines.number, true);
    }
    this.endEpoch();
    this.endWaiting();
  }

  /** Blanks at the end may have been trimmed, if the epoch before has them too. */
  private isCut(epoch: Version2Epoch): boolean {
    const { keys, blanks, slots, linesPerRecord } = epoch;
    if (keys.length < epoch.head.count) return true;
    const hadValues = (slot: number, column: number): boolean | undefined => {
      const { previous } = this;
      const twin = previous?.slotOf(keys[Math.floor(slot / linesPerRecord)], slot % linesPerRecord);
      if (!previous || twin === undefined) return undefined;
      return previous.line(previous.lineIn(twin)).includes(Byte.Point, column);
    };
    for (let slot = blanks.length; slot < slots; slot++)
      if (hadValues(slot, 0) ?? true) return true;
    if (this.lastBytes === undefined || blanks.length > slots) return false;
    const last = blanks.length - 1;
    const typesLeft = this.records.header.allTypes().length - (last % linesPerRecord) * LINE_FIELDS;
    const isShort = this.lastBytes + 2 < Math.min(typesLeft * FIELD_BYTES, LINE_BYTES);
    return (
      endsWithinValue(epoch.line(last), 0, this.lastBytes) ||
      (hadValues(last, this.lastBytes) ?? isShort)
    );
  }

  private beginEpoch(head: EpochLine, bytes: Buffer, start: number, end: number): void {
    this.endEpoch();
    const { records } = this;
    this.lost = false;
    if (records.lines.unterminated && head.count === 0 && end - start < LIST_COLUMN) {
      return records.sayCut(records.lines.number);
    }
    if (isEvent(head.flag)) {
      // The event may change the types, and with them what the lines mean.
      this.endWaiting();
      this.typesBefore = records.header.allTypes().join();
      return records.beginEvent(head);
    }
    const types = records.header.allTypes();
    if (this.typesBefore !== undefined && this.typesBefore !== types.join()) {
      this.previous = undefined;
    }
    const linesPerRecord = Math.ceil(types.length / LINE_FIELDS);
    this.epoch = new Version2Epoch(head, records.lines.number, linesPerRecord, this.spare);
    this.spare = this.typesBefore = undefined;
    this.blankRun = 0;
    this.readList(this.epoch, bytes, start, end);
  }

  private readList({ head, keys }: Version2Epoch, bytes: Buffer, start: number, end: number): void {
    const count = Math.min(LIST_LENGTH, head.count - keys.length);
    for (let i = 0, at = start + LIST_COLUMN; i < count; i++, at += 3) {
      const key = at + 3 <= end ? satelliteKey(bytes, at) : -1;
      if (key < 0 || keys.includes(key)) {
        return this.lose("the epoch's list of satellites cannot be read");
      }
      keys.push(key);
    }
  }

  private hold(epoch: Version2Epoch, bytes: Buffer, start: number, end: number): void {
    const { damage, lines } = this.records;
    const [held, { slots }] = [epoch.blanks.length, epoch];
    const blank = isBlank(bytes, start, end);
    if (lines.unterminated) {
      if (!blank && held >= slots && !this.isRecord(bytes, start, end)) {
        return damage.at(lines.number, "the file is cut within this line");
      }
      this.lastBytes = end - start;
    }
    // More blank lines in a row than the epoch has lines say nothing new.
    this.blankRun = blank ? this.blankRun + 1 : 0;
    if (this.blankRun > slots) return;
    if (held > 4 * slots + 64) return this.lose("expected an epoch line");
    if (!isBlank(bytes, start + LINE_BYTES, end)) return this.lose("the line is over 80 columns");
    epoch.hold(bytes, start, end, lines.number, blank);
  }

  /** Whether its first decimal point is a value's, which no epoch line has. */
  private isRecord(bytes: Buffer, start: number, end: number): boolean {
    return bytes.subarray(start, end).indexOf(Byte.Point) % FIELD_BYTES === 10;
  }

  private endEpoch(): void {
    const { epoch, records } = this;
    if (!epoch) return;
    this.epoch = undefined;
    const { blanks, slots } = epoch;
    if (blanks.length === slots) {
      this.endWaiting(epoch);
      return this.store(epoch);
    }
    // Cycle slips are passed over, and their values are like no other epoch's.
    if (epoch.head.flag === 6) return;
    if (blanks.filter((blank) => !blank).length <= slots) this.place(epoch, [this.previous]);
    this.endWaiting(epoch.placed && epoch);
    if (epoch.placed) this.waiting = epoch;
    else {
      const what = `the epoch has ${blanks.length} lines of records instead of ${slots}`;
      records.damage.at(epoch.headNumber, `${what}, and is left out`);
    }
  }

  private place(epoch: Version2Epoch, neighbours: (Version2Epoch | undefined)[]): void {
    const { blanks, slots } = epoch;
    const isDoubleSpaced =
      blanks.length >> 1 === slots && blanks.every((blank, line) => blank || line % 2 === 1);
    if (isDoubleSpaced) {
      epoch.placed = Array.from({ length: slots }, (_, slot) => 2 * slot + 1);
      return;
    }
    const others = neighbours.flatMap((other) => (other && other.head.flag !== 6 ? other : []));
    const evidence = version2Evidence(epoch, others, this.records.header);
    epoch.placed = placeLines(blanks, slots, evidence);
  }

  private endWaiting(next?: Version2Epoch): void {
    const { waiting: epoch } = this;
    if (!epoch) return;
    this.waiting = undefined;
    if (next) this.place(epoch, [this.previous, next]);
    const { placed = [], blanks, slots } = epoch;
    const used = new Set(placed);
    if (used.has(Place.Doubtful) || blanks.some((blank, line) => !blank && !used.has(line))) {
      this.records.damage.at(
        epoch.headNumber,
        `the epoch has ${blanks.length} lines of records instead of ${slots}, and the lines that may be another satellite's are left out`,
        "Remove the extra lines or get a new copy.",
      );
    }
    this.store(epoch);
  }

  private store(epoch: Version2Epoch): void {
    const { records } = this;
    const { keys, placed, linesPerRecord } = epoch;
    records.beginEpoch(epoch.head, epoch.headNumber);
    if (Number.isNaN(records.timeS)) return;
    const bytes = placed ? Buffer.concat(placed.map((line) => epoch.line(line))) : epoch.bytes;
    const size = linesPerRecord * LINE_BYTES;
    keys.forEach((key, i) => {
      const layout = records.layoutOf(key);
      const line = epoch.numbers[epoch.lineIn(i * linesPerRecord)] ?? epoch.headNumber;
      if (layout) readFields(records, layout, bytes, i * size, (i + 1) * size, line);
    });
    this.spare = this.previous?.bytes;
    this.previous = epoch;
  }

  private lose(cause: string): void {
    const { damage, lines } = this.records;
    const what = this.epoch ? "this epoch is left out" : "lines are left out up to the next one";
    if (!this.lost) damage.at(lines.number, `${cause}, so ${what}`);
    this.lost = true;
    this.epoch = undefined;
  }
}
