import { Byte } from "../bytes";
import { isEvent, parseEpochLine } from "./epoch-line";
import { beginsHeader, endsWithinValue, FIELD_BYTES, isBlank, readFields } from "./fields";
import { type Body, type Records, SATELLITE_KEYS, satelliteKey } from "./records";

const EPOCH_BYTES = 35;

/** RINEX 3 and 4: an epoch line, then one line for each satellite. */
export class Version3Body implements Body {
  private epochLine = 0;
  /** Satellite lines that the epoch line announced, and that are still to come. */
  private remaining = 0;
  /** Damage has been reported, and lines are passed over until the next epoch. */
  private lost = false;
  /** The line of the last epoch in which each satellite was met. */
  private readonly seen = new Float64Array(SATELLITE_KEYS);
  /** How far its values reached then. */
  private readonly widths = new Uint16Array(SATELLITE_KEYS);

  constructor(private readonly records: Records) {}

  read(bytes: Buffer, start: number, end: number): boolean {
    if (bytes[start] === Byte.GreaterThan && end > start) {
      this.readEpoch(bytes.toString("latin1", start, end));
    } else if (beginsHeader(bytes, start, end)) return false;
    else if (!this.lost && !isBlank(bytes, start, end)) this.readSatellite(bytes, start, end);
    return true;
  }

  finish(): void {
    if (this.remaining > 0 && !this.lost) {
      const what = `the epoch lacks ${this.remaining} of its satellites, so the file is cut or damaged here`;
      this.records.damage.at(this.epochLine, what);
    }
    this.remaining = 0;
    this.lost = false;
  }

  private readEpoch(line: string): void {
    this.finish();
    const { records } = this;
    const epoch = parseEpochLine(line, records.header.version);
    this.epochLine = records.lines.number;
    if (!epoch) return this.lose("the epoch line cannot be read");
    if (records.lines.unterminated && epoch.count === 0 && line.length < EPOCH_BYTES) {
      return records.sayCut(this.epochLine);
    }
    if (isEvent(epoch.flag)) return records.beginEvent(epoch);
    records.beginEpoch(epoch);
    this.remaining = epoch.count;
  }

  private readSatellite(bytes: Buffer, start: number, end: number): void {
    const { records } = this;
    const line = records.lines.number;
    if (this.remaining === 0) return this.lose("expected an epoch line, which begins with >");
    this.remaining--;
    const key = end - start >= 3 ? satelliteKey(bytes, start) : -1;
    if (key < 0) return this.lose("expected a satellite such as G05");
    if (Number.isNaN(records.timeS)) return;
    if (this.seen[key] === this.epochLine) {
      return records.damage.at(line, "the satellite is in this epoch twice, and the first is used");
    }
    this.seen[key] = this.epochLine;
    const layout = records.layoutOf(key);
    if (records.lines.unterminated && this.remaining === 0) {
      // Its last values may be missing, but seldom just as the file lacks its newline.
      const width = this.widths[key] || 3 + (layout?.typeCount ?? 0) * FIELD_BYTES;
      const isShorter = end - start + 2 < width;
      if (isShorter || endsWithinValue(bytes, start + 3, end)) records.sayCut(this.epochLine);
    }
    let last = end;
    while (bytes[last - 1] === Byte.Space) last--;
    this.widths[key] = last - start;
    if (layout && isBlank(bytes, start + 3 + layout.typeCount * FIELD_BYTES, end)) {
      return readFields(records, layout, bytes, start + 3, end, line);
    }
    const what = "the record has more observations than the header has types for its system";
    records.damage.at(line, `${what}, and is left out`);
  }

  private lose(cause: string): void {
    const { damage, lines } = this.records;
    damage.at(lines.number, `${cause}, so lines are left out up to the next epoch`);
    this.lost = true;
  }
}
