import {
  dailyHeightsTable,
  heightsTable,
  rejectedTable,
} from "../../../analysis/heights/heights-step";
import { SYSTEMS } from "../../../gnss/signals";
import type { Row } from "../../../pipeline/table";
import { dateSpan, pickDates } from "../../day-range";
import { bandOf, dateOf, distinct } from "../../rows";
import type { Picker, StationData } from "../../topic";

const ALL = "all";

export interface Selection {
  /** Rows of the picked dates, satellite and band. */
  readonly arcs: readonly Row[];
  readonly rejected: readonly Row[];
  readonly days: readonly Row[];
  /** All the station's bands, so that each keeps its colour whatever is picked. */
  readonly bands: readonly string[];
  readonly subtitle: string;
}

export function select(data: StationData, pick: Picker): Selection {
  const tables = [heightsTable, rejectedTable, dailyHeightsTable].map((table) => data.rows(table));
  const [arcs, rejected, days] = tables;
  const present = [...new Set(arcs.map(bandOf))].sort();
  const bands = Object.values(SYSTEMS).flatMap((system) =>
    present.filter((band) => band.startsWith(`${system?.name} `)),
  );
  const oneOrAll = (name: string, label: string, choices: string[]): string =>
    choices.length > 1 ? pick.one(name, label, [ALL, ...choices]) : ALL;
  const sat = oneOrAll("only-sat", "Satellite", distinct(arcs, "sat"));
  const band = oneOrAll("only-band", "Signal", bands);
  const dates = pickDates(pick, [...new Set(tables.flat().map(dateOf))].sort());
  const picked = new Set(dates);
  const isPicked = (row: Row): boolean =>
    picked.has(dateOf(row)) && [ALL, row.sat].includes(sat) && [ALL, bandOf(row)].includes(band);
  return {
    arcs: arcs.filter(isPicked),
    rejected: rejected.filter(isPicked),
    days: days.filter((row) => picked.has(dateOf(row))),
    bands,
    subtitle: [sat, band, dateSpan(dates)].filter((each) => each !== ALL).join(", "),
  };
}
