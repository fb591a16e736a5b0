import { fullYear, secondsAtDate } from "../../gnss/time";

export interface EpochLine {
  /** On the file's own scale. NaN for an event without a time. */
  readonly timeS: number;
  /** 0 is an ordinary epoch, 1 one after a power failure, 2 to 5 events, 6 cycle slips. */
  readonly flag: number;
  /** Of satellites, or of an event's lines. */
  readonly count: number;
}

const VERSION_2 =
  /^ (?:([ \d]\d) ([ \d]\d) ([ \d]\d) ([ \d]\d) ([ \d]\d) ([ \d]{2}\.[ \d]{7})| {25}) {2}([0-6 ])([ \d]{2}\d|\s*$)/;
/** An event without a time has blanks in its place: "> 2025" is not flag 2 with 25 lines. */
const VERSION_3 =
  /^>(?: *(\d{4}) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?) +(\d{0,2}\.\d*|\d\d?)| {2}) +([0-6])( {0,3}\d{1,3}(?!\d)|\s*$)/;

function timeOf([year, month, day, hour, minute, second]: number[]): number {
  const dateS = secondsAtDate(fullYear(year), month, day);
  const inMonth = day >= 1 && (day <= 28 || dateS < secondsAtDate(fullYear(year), month + 1, 1));
  const isDate = month >= 1 && month <= 12 && inMonth && dateS >= 0 && year < 2200;
  const secondOfDay = hour * 3600 + minute * 60 + second;
  return isDate && minute < 60 && second < 61 && secondOfDay < 86_401 ? dateS + secondOfDay : NaN;
}

/** Undefined if the line does not begin an epoch or an event. */
export function parseEpochLine(line: string, version: number): EpochLine | undefined {
  const match = (version < 3 ? VERSION_2 : VERSION_3).exec(line.slice(0, 60));
  if (!match) return undefined;
  const timeS = match[1] ? timeOf(match.slice(1, 7).map(Number)) : NaN;
  const flag = Number(match[7]);
  if (Number.isNaN(timeS) && !isEvent(flag)) return undefined;
  return { timeS, flag, count: Number(match[8]) };
}

export function isEvent(flag: number): boolean {
  return flag >= 2 && flag <= 5;
}
