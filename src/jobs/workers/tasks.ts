import type { RunContext } from "../../formats/format";
import { FORMATS } from "../../formats/formats";
import { fileBlocks, stationBlocks } from "../../formats/inputs";
import type { Reading } from "../../formats/station-input";
import type { InputFile, ObservationFile } from "../../formats/survey";
import type { Step } from "../../pipeline/step";
import type { Reporter } from "../../problems";
import { runStation, type StationRun } from "../run-stations";
import { buffersOf } from "./messages";
import { serve } from "./serve";

/** Functions cannot cross to a thread, so a format goes by its place in the list. */
type Sent<File extends InputFile> = Omit<File, "format"> & { readonly format: number };

/** To decode one file, or to run the step on a whole station. */
export type Task = { readonly context: Omit<RunContext, "reporter"> } & (
  | { readonly file: Sent<ObservationFile> }
  | {
      readonly name: string;
      readonly files: readonly Sent<ObservationFile>[];
      readonly orbitFiles: readonly Sent<InputFile>[];
    }
);

function sent<File extends InputFile>(file: File): Sent<File> {
  return { ...file, format: FORMATS.indexOf(file.format) };
}

function received<File extends InputFile>(file: Sent<File>): File {
  return { ...file, format: FORMATS[file.format] } as File;
}

function sentContext(context: RunContext): Task["context"] {
  const { station, position, signals, date, observables } = context;
  return { station, position, signals, date, observables };
}

export function fileTask(file: ObservationFile, context: RunContext): Task {
  return { context: sentContext(context), file: sent(file) };
}

export function stationTask({ sources, context }: Reading): Task {
  const { name, files, orbitFiles } = sources;
  return {
    context: sentContext(context),
    name,
    files: files.map(sent),
    orbitFiles: orbitFiles.map(sent),
  };
}

async function* decodeFile(file: ObservationFile, context: RunContext): StationRun {
  yield* fileBlocks(file, context);
  return undefined;
}

/** Makes this worker thread do the tasks of a Team. */
export function serveTeam(createStep: (reporter: Reporter) => Step): void {
  serve((task: Task, reporter) => {
    const context = { ...task.context, reporter };
    if ("file" in task)
      return { run: decodeFile(received(task.file), context), movable: buffersOf };
    const { name } = task;
    const files = task.files.map(received);
    const sources = { name, files, orbitFiles: task.orbitFiles.map(received) };
    const station = { name, blocks: () => stationBlocks(sources, context) };
    // Within a run, a step that cannot be made is that task's failure.
    const run = async function* (): StationRun {
      return yield* runStation(station, createStep(reporter));
    };
    return { run: run() };
  });
}
