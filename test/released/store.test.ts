import { readFileSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "libsql";
import { describe, expect, test } from "vitest";
import { formatTime } from "../../src/gnss/time";
import { resolve } from "../../src/settings/setting";
import { Database } from "../../src/store/database";
import { Outbox } from "../../src/store/outbox";
import { readParcel } from "../../src/store/parcels";
import { answerQuery } from "../../src/store/query";
import { Saver } from "../../src/store/saver";
import { storedStations } from "../../src/store/stations";
import { querySettings } from "../../src/store/store-settings";
import { rowsOf, run, scratchFolder } from "../support/command";
import { sampleText } from "./samples";

const STATION = {
  name: "SIMU",
  position: { latitudeDeg: 45, longitudeDeg: 5, heightM: 300 },
  simulated: true,
};

function sampleStore(moreSql = "") {
  const path = join(scratchFolder(), "store.db");
  const sqlite = new Sqlite(path);
  sqlite.exec(sampleText("store.sql") + moreSql);
  sqlite.close();
  return path;
}

const everythingIn = (db) => [
  ...answerQuery(db, STATION, resolve(querySettings, { tables: "arcs,all" })),
];

/** As the simulator gave it, before it was packed. */
function expectFirstArc(arc) {
  expect(arc).toMatchObject({ sat: "G31", signal: "1C", direction: "rising", maskEnd: 91 });
  expect(arc.elevationMask).toEqual({ min: 5, max: 25 });
  expect(arc.wavelengthM).toBeCloseTo(0.190293673, 8);
  expect([arc.timeS[0], arc.timeS.at(-1)].map(formatTime)).toEqual([
    "2025-06-01T01:00:00",
    "2025-06-01T01:56:00",
  ]);
  expect(arc.azimuthDeg[0]).toBeCloseTo(198.7337088, 6);
  expect(arc.elevationDeg[0]).toBeCloseTo(5.0984826, 6);
  expect(arc.sineElevation[0]).toBeCloseTo(0.0916866473, 9);
  expect(arc.snrDbHz.at(-1)).toBeCloseTo(42.89312, 4);
}

describe("a store of release 0.1", () => {
  test("gives its station, its arcs and its rows", () => {
    const db = new Database(sampleStore());
    expect(storedStations(db)).toEqual([STATION]);
    const [{ arcs }, ...tables] = everythingIn(db);
    expect(arcs).toHaveLength(2);
    expectFirstArc(arcs[0]);
    expect(Object.fromEntries(tables.map(({ table, rows }) => [table, rows]))).toMatchObject({
      changes: [{ date: "2025-06-02", sector: "all", changed: false, rain_mm: null }],
      daily_heights: [{ date: "2025-06-01", height_m: 2.5 }],
      heights: [{ time_gps: "2025-06-01T03:00:00", sat: "G05" }],
      slope: [{ slope_deg: 0 }],
    });
  });

  test("gives a command the simulated height", () => {
    const rows = rowsOf("heights", sampleStore());
    expect(rows.map((row) => row.sat).sort()).toEqual(["G11", "G31"]);
    for (const row of rows) expect(Math.abs(row.height_m - 2.5)).toBeLessThan(0.02);
  });

  test("knows its own data when they are saved again", () => {
    const db = new Database(sampleStore());
    const fresh = everythingIn(db).map((payload) => new Saver(db).save(payload));
    expect(fresh.map(({ arcs, rows }) => arcs ?? rows)).toEqual([[], [], [], [], []]);
  });

  test("has its outbox go on after the arc that was confirmed", () => {
    const { text } = new Outbox(new Database(sampleStore()), "central").next();
    expect(readParcel(text).payload.arcs).toMatchObject([{ sat: "G11" }]);
  });
});

test("a store of a later release is refused, and no byte of it changes", () => {
  const path = sampleStore("PRAGMA user_version = 1000;");
  const before = readFileSync(path);
  expect(() => new Database(path)).toThrow(/schema 1000.*Update GNSS Reflect/);
  expect(run("heights", path)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Update GNSS Reflect"),
  });
  expect(readFileSync(path).equals(before)).toBe(true);
});

test("a parcel of release 0.1 gives its station and its arc", () => {
  const { id, payload } = readParcel(sampleText("parcel.json"));
  expect(sampleText("parcel.json")).toContain(`"id": "${id}"`);
  expect(payload.station).toEqual(STATION);
  expect(formatTime(payload.settledS)).toBe("2025-06-01T01:00:00");
  expectFirstArc(payload.arcs[0]);
});

test("a parcel of a later release is refused", () => {
  expect(() => readParcel({ version: 1000 })).toThrow(/version 1000.*Update GNSS Reflect/);
});
