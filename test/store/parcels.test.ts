import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { middleS } from "../../src/gnss/arc";
import { InputError } from "../../src/problems";
import { Database } from "../../src/store/database";
import { Outbox } from "../../src/store/outbox";
import { readParcel } from "../../src/store/parcels";
import { Saver } from "../../src/store/saver";
import { scratchFolder } from "../support/command";
import { arcNames, inPayloadsOf, simulatedArcs } from "../support/stored";

function storeOf(...payloads) {
  const db = new Database(join(scratchFolder(), "store.db"));
  for (const payload of payloads) new Saver(db).save(payload);
  return db;
}

const day = simulatedArcs();

test("a parcel is repeated until it is confirmed, and a restart goes on from there", () => {
  const db = storeOf(...inPayloadsOf(70, day));
  const received = [];
  for (let outbox, parcel; (parcel = (outbox = new Outbox(db, "central")).next());) {
    expect(outbox.confirm("another parcel")).toBe(false);
    expect(outbox.next()).toEqual(parcel);
    const { id, payload } = readParcel(Buffer.from(parcel.text));
    const settledS = received.at(-1)?.settledS ?? 0;
    expect(Math.min(...payload.arcs.map(middleS))).toBeGreaterThanOrEqual(settledS);
    received.push(payload);
    expect(outbox.confirm(id)).toBe(true);
  }
  expect(received.length).toBeGreaterThan(1);
  expect(received[0].station).toEqual(day.station);
  expect(received.flatMap(arcNames).sort()).toEqual(arcNames(day));
  expect(new Outbox(db, "another recipient").waiting()).toBe(day.arcs.length);
});

test("a cut or mutated parcel can be saved, or is refused with our own error", () => {
  const { text } = new Outbox(storeOf({ ...day, arcs: day.arcs.slice(0, 1) }), "central").next();
  const saver = new Saver(storeOf());
  const patch = fc.constantFrom("", "-", "9", "e99", ".5", "null", '"', "A", "[]");
  let refused = 0;
  const property = fc.property(fc.nat(480), fc.nat(4), patch, (at, cut, put) => {
    try {
      saver.save(readParcel(text.slice(0, at) + put + text.slice(at + cut)).payload);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/not a parcel|A parcel of version/);
      refused++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
  expect(refused).toBeGreaterThan(300);
});
