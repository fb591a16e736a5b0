import type { Station } from "../gnss/station";
import { DAY_S, dayOf } from "../gnss/time";
import { InputError, type Reporter } from "../problems";
import { decode, failureOf } from "./decode";
import { blockExtent, orbitExtent } from "./extents";
import { type Chunks, withHead } from "./files/chunks";
import { joinedParts } from "./files/joined";
import { contentOf, type Source } from "./files/source";
import { findSources, type PathFilter } from "./files/walk";
import type { Format, ReadContext } from "./format";
import { FORMATS } from "./formats";
import { describeUnknown } from "./unknown-file";

/** What the first records of a file tell of it. */
export interface InputFile {
  readonly source: Source;
  readonly format: Format;
  readonly startS: number;
}

export interface ObservationFile extends InputFile {
  /** As the file gives it, whatever the settings say. */
  readonly station: Station;
}

export interface Survey {
  readonly observations: ObservationFile[];
  readonly orbits: InputFile[];
}

const HEAD_BYTES = 64 << 10;
/** Most files show their station and start at once; a receiver's log may take an hour to. */
const PROBE_BYTES = [16 << 10, 1 << 20, Infinity];
const SKIPPED_NAMED = 10;

async function* firstBytes(chunks: Chunks | Buffer[], limit: number): Chunks {
  let left = limit;
  for await (const chunk of chunks) {
    yield chunk.subarray(0, left);
    if ((left -= chunk.length) <= 0) return;
  }
}

async function readHead(source: Source): Promise<Buffer> {
  const content = contentOf(source, { chunkBytes: HEAD_BYTES });
  for await (const head of withHead(content, HEAD_BYTES)) return head.subarray(0, HEAD_BYTES);
  return Buffer.alloc(0);
}

/** Each of the files that were joined to make a source, with its head; or why there is none. */
async function* partsOf(
  whole: Source,
  reporter: Reporter,
): AsyncGenerator<{ source: Source; head: Buffer; alone: boolean } | string> {
  try {
    const head = await readHead(whole);
    const parts = await joinedParts(whole, head, reporter);
    const alone = parts.length === 1;
    for (const source of parts)
      yield { source, head: alone ? head : await readHead(source), alone };
  } catch (error) {
    yield failureOf(whole.name, error, 0);
  }
}

/** Gives the file's warnings instead if all of it holds nothing. */
async function probe(
  { source, format, head }: { source: Source; format: Format; head: Buffer },
  date: ReadContext["date"],
): Promise<InputFile | ObservationFile | string[]> {
  const warnings: string[] = [];
  const context: ReadContext = {
    ...{ station: undefined, position: undefined, signals: [], observables: "all", date },
    source: source.name,
    linesBefore: source.linesBefore,
    reporter: { warn: (message) => warnings.push(message), note() {}, progress() {} },
  };
  let orbitsS = Infinity;
  for (const limit of PROBE_BYTES) {
    warnings.length = 0;
    const content = firstBytes(limit <= head.length ? [head] : contentOf(source, {}), limit);
    for await (const item of decode(format, content, context)) {
      const orbits = item.kind === "orbits" ? item : item.orbits;
      if (orbits) orbitsS = Math.min(orbitsS, orbitExtent(orbits).firstS);
      if (item.kind === "orbits" || item.satellites.length === 0) continue;
      const { firstS } = blockExtent(item);
      const startS = format.daily ? dayOf(firstS) * DAY_S : firstS;
      return { source, format, startS, station: item.station };
    }
    if (format.holds === "orbits" && orbitsS < Infinity) break;
  }
  if (orbitsS < Infinity) return { source, format, startS: orbitsS };
  return warnings.length > 0 ? warnings : [`${source.name}: holds no data. Get a new copy.`];
}

/** Finds the files under the paths, and what each holds. Throws unless some hold observations. */
export async function survey(
  paths: readonly string[],
  date: ReadContext["date"],
  reporter: Reporter,
  only?: PathFilter,
): Promise<Survey> {
  const result: Survey = { observations: [], orbits: [] };
  const failures: string[] = [];
  let skipped = 0;
  const found = await findSources(paths, reporter, only);
  for (const [index, { source: whole, named }] of found.entries()) {
    reporter.progress(0, `looking at file ${index + 1} of ${found.length}`);
    for await (const part of partsOf(whole, reporter)) {
      if (typeof part === "string") {
        failures.push(part);
        continue;
      }
      const { source, head, alone } = part;
      const format = FORMATS.find((each) => each.recognise(head));
      if (format) {
        const file = await probe({ source, format, head }, date);
        if (Array.isArray(file)) failures.push(...file);
        else if ("station" in file) result.observations.push(file);
        else result.orbits.push(file);
        continue;
      }
      const { what, remedy, broken } = await describeUnknown(source, head);
      if (broken) failures.push(`${source.name}: ${what}. ${remedy}.`);
      else if (named && alone) throw new InputError(`${source.name}: ${what}. ${remedy}.`);
      else if (++skipped <= SKIPPED_NAMED) reporter.note(`${source.name}: skipped, as it ${what}.`);
    }
  }
  if (skipped > SKIPPED_NAMED) {
    reporter.note(`${skipped - SKIPPED_NAMED} more files of other kinds were skipped.`);
  }
  const fatal = result.observations.length === 0 && (failures.pop() ?? nothingIn(paths, result));
  for (const failure of failures) reporter.warn(failure);
  if (fatal) throw new InputError(fatal);
  return result;
}

function nothingIn(paths: readonly string[], { orbits }: Survey): string {
  const wanted = "RINEX observation files, SNR files or a receiver's log";
  if (paths.length === 0) return `No files were given. Name ${wanted}, or their folder.`;
  const place = paths.length > 3 ? `${paths[0]} and ${paths.length - 1} more` : paths.join(", ");
  return `${place}: ${orbits.length > 0 ? "orbits, but " : ""}no observations. Add ${wanted}.`;
}
