import type { Station } from "../../src/gnss/station";
import type { Payload } from "../../src/pipeline/step";
import type { Row } from "../../src/pipeline/table";
import { InputError } from "../../src/problems";
import type { Texts } from "../../src/settings/setting";

/** Out of the user's sight: the settings that the steps so far were given, as typed. */
export const APPLIED = Symbol("applied");

export interface Message {
  /** The station's name. */
  topic?: string;
  /** Absent from a message that only ends a batch. */
  payload?: unknown;
  /** The table of a payload of rows. */
  table?: string;
  station?: Station;
  /** The names of all stations in the batch. */
  stations?: readonly string[];
  /** The same in all messages of one run of a source. Live data have none. */
  batch?: string;
  [APPLIED]?: Texts;
  /** The station's batch has ended. */
  complete?: boolean;
  /** Values for the fields that nodes leave blank. */
  settings?: unknown;
  [property: string | symbol]: unknown;
}

export const KINDS = {
  observations: {
    help: "A block of one station's epochs",
    madeBy: "a files, decode or geometry node",
  },
  arcs: { help: "Finished arcs or passes", madeBy: "an arcs node or a detrending node after it" },
  rows: { help: "Rows of the table `msg.table`", madeBy: "a measuring node such as heights" },
} as const;

/**
 * Node-RED copies a message for each further wire, except for objects whose tag it does not know.
 * Marks an object that nobody changes, so that all wires share it.
 */
export function shared<T extends object>(value: T): T {
  return Object.defineProperty(value, Symbol.toStringTag, { value: "GnssReflect" });
}

/** The properties that carry a payload. Rows are a plain array, which core nodes understand. */
export function carrying(payload: Payload): Message {
  const about = { topic: payload.station.name, station: payload.station };
  if (payload.kind !== "rows") return { ...about, payload: shared({ ...payload }) };
  return { ...about, payload: payload.rows, table: payload.table };
}

/** The properties of a message that pass through a node. */
export function passedOn(msg: Message): Message {
  const rest = { ...msg };
  for (const own of ["payload", "table", "complete", "_msgid"]) delete rest[own];
  return rest;
}

export function stationOf(msg: Message): Station | undefined {
  if (typeof msg.station?.name === "string") return msg.station;
  return typeof msg.topic === "string" && msg.topic !== "" ? { name: msg.topic } : undefined;
}

function recognise(msg: Message): Payload | undefined {
  const { payload, table } = msg;
  if (Array.isArray(payload)) {
    const rows = payload as Row[];
    if (typeof table !== "string" || rows.some((row) => typeof row !== "object" || !row)) {
      return undefined;
    }
    const station = stationOf(msg) ?? { name: String(rows[0]?.station ?? "") };
    return { kind: "rows", station, table, rows };
  }
  const candidate = payload as Partial<Payload> | null | undefined;
  if (typeof candidate?.station?.name !== "string") return undefined;
  const isOurs = candidate.kind === "observations" || candidate.kind === "arcs";
  return isOurs ? (candidate as Payload) : undefined;
}

function describe(value: unknown): string {
  if (value === undefined || value === null) return "no payload";
  if (value instanceof Uint8Array) return "bytes";
  if (Array.isArray(value)) return "an array without msg.table";
  return typeof value === "object" ? "another kind of object" : `a ${typeof value}`;
}

/** A message's payload, which must be of these kinds. Undefined if it only ends a batch. */
export function payloadOf<Kind extends Payload["kind"]>(
  msg: Message,
  kinds: readonly Kind[],
): Extract<Payload, { kind: Kind }> | undefined {
  const payload = recognise(msg);
  if (payload && kinds.some((kind) => kind === payload.kind)) {
    return payload as Extract<Payload, { kind: Kind }>;
  }
  if (!payload && msg.complete) return undefined;
  throw new InputError(
    `This node takes ${kinds.join(" or ")}, and got ${payload?.kind ?? describe(msg.payload)}. ` +
      `Wire it to ${kinds.map((kind) => KINDS[kind].madeBy).join(", or to ")}.`,
  );
}
