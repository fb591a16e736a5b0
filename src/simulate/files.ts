import { createWriteStream } from "node:fs";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { DAY_S, dayOf, formatDay, secondsAtDate } from "../gnss/time";
import { InputError, messageOf } from "../problems";
import { calendarFields } from "./columns";
import { preciseOrbit } from "./constellation";
import { nmeaText } from "./nmea-text";
import { rinexEpochs, rinexHeader } from "./rinex-text";
import { simulateDay } from "./simulate";
import { completeSite, firstDayOf, satellitesOf, type Site } from "./site";
import { snrLines } from "./snr-text";
import { sp3Text } from "./sp3-text";
import { gaugeText, truthText } from "./truth-text";

/** SNR files of type 66 end here. */
const SNR_CEILING_DEG = 30;

export interface FileOptions {
  /** RINEX observations with SP3 orbits, which is the default; SNR files; or an NMEA log. */
  readonly form?: "rinex" | "snr" | "nmea";
  readonly progress?: (fraction: number, label: string) => void;
}

/** A file's name, and its text in pieces. */
type File = readonly [name: string, pieces: Iterable<string>];

/** Station names become part of file names. */
function fileStem(site: Site, length: number): string {
  return site.name.replace(/[^a-z\d]/gi, "").padEnd(length, "0");
}

function yearAndDay(day: number): [year: string, dayOfYear: string] {
  const [year] = calendarFields(day * DAY_S);
  return [String(year), String(day - dayOf(secondsAtDate(year, 1, 1)) + 1).padStart(3, "0")];
}

/** RINEX's spelling of an interval in a file's name. */
function intervalCode(intervalS: number): string {
  if (intervalS < 1) return `${String(Math.round(1 / intervalS)).padStart(2, "0")}Z`;
  const [count, unit] = intervalS < 100 ? [intervalS, "S"] : [intervalS / 60, "M"];
  return Number.isInteger(count) ? String(count).padStart(2, "0") + unit : "00U";
}

function* rinexText(site: Site, index: number): Generator<string> {
  let isFirst = true;
  for (const block of simulateDay({ ...site, observables: "all" }, index)) {
    if (isFirst) yield rinexHeader(site, Math.min(...block.satellites.map((s) => s.timeS[0])));
    isFirst = false;
    yield rinexEpochs(block);
  }
}

function* snrText(site: Site, index: number): Generator<string> {
  const maxElevationDeg = Math.min(site.maxElevationDeg, SNR_CEILING_DEG);
  let label = "% gnss-reflect SIMULATED\n";
  for (const block of simulateDay({ ...site, maxElevationDeg, geometry: "angles" }, index)) {
    yield label + snrLines(block);
    label = "";
  }
}

function* logText(site: Site, index: number): Generator<string> {
  for (const block of simulateDay({ ...site, geometry: "angles" }, index)) {
    yield nmeaText(block, site.position);
  }
}

function dayFiles(site: Site, index: number, form: FileOptions["form"]): File[] {
  const day = firstDayOf(site) + index;
  const [year, dayOfYear] = yearAndDay(day);
  const stem = fileStem(site, 4);
  if (form === "snr") {
    return [[`${stem.toLowerCase()}${dayOfYear}0.${year.slice(2)}.snr66`, snrText(site, index)]];
  }
  if (form === "nmea") {
    return [[`${stem.toLowerCase()}-${formatDay(day)}.nmea`, logText(site, index)]];
  }
  const span = `${year}${dayOfYear}0000_01D`;
  const marker = stem.length === 4 ? `${stem}00XXX` : stem;
  return [
    [
      `${marker.toUpperCase()}_U_${span}_${intervalCode(site.intervalS)}_MO.rnx`,
      rinexText(site, index),
    ],
    [
      `SIM0MGXFIN_${span}_15M_ORB.SP3`,
      [sp3Text(satellitesOf(site).map((each) => preciseOrbit(each, day)))],
    ],
  ];
}

/** An empty text makes no file, as a lost day makes none. */
async function write(folder: string, [name, pieces]: File): Promise<string[]> {
  const rest = pieces[Symbol.iterator]();
  const first = rest.next();
  if (first.done) return [];
  const path = join(folder, name);
  try {
    await mkdir(folder, { recursive: true });
    await pipeline(function* () {
      for (let next: IteratorResult<string> = first; !next.done; next = rest.next())
        yield next.value;
    }, createWriteStream(path));
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new InputError(`${path}: cannot write it (${messageOf(error)}). Name another folder.`);
  }
  return [path];
}

/** Writes each day's files, the surface's truth and the gauges' records. Gives their paths. */
export async function writeSite(
  folder: string,
  description: Partial<Site> = {},
  { form, progress }: FileOptions = {},
): Promise<string[]> {
  const site = completeSite(description);
  const paths: string[] = [];
  for (let index = 0; index < site.days; index++) {
    progress?.(index / site.days, `Simulating ${formatDay(firstDayOf(site) + index)}`);
    for (const file of dayFiles(site, index, form)) paths.push(...(await write(folder, file)));
  }
  const stem = fileStem(site, 4).toLowerCase();
  const records: File[] = [
    [`${stem}-truth.csv`, truthText(site)],
    ...site.gauges.map((gauge): File => [`${stem}-${gauge.name}.csv`, gaugeText(site, gauge)]),
  ];
  for (const file of records) paths.push(...(await write(folder, file)));
  return paths;
}
