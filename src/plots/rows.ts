// What plots read from the rows of a table.

import { bandName, SYSTEMS } from "../gnss/signals";
import { parseTime } from "../gnss/time";
import type { Row } from "../pipeline/table";

/** A column as numbers: NaN where unknown, and GPS seconds for a time or the start of a date. */
export function column(rows: readonly Row[], name: string): number[] {
  return rows.map(({ [name]: cell }) => {
    if (typeof cell !== "string") return Number(cell ?? NaN);
    return parseTime(cell.includes("T") ? cell : `${cell}T00:00:00`);
  });
}

/** The distinct values of a column as text, sorted. */
export function distinct(rows: readonly Row[], name: string): string[] {
  return [...new Set(rows.map((row) => String(row[name] ?? "")))].filter(Boolean).sort();
}

export const dateOf = (row: Row): string => String(row.date ?? row.time_gps).slice(0, 10);

/** "GPS L1" */
export function bandOf(row: Row): string {
  const sat = String(row.sat);
  return `${SYSTEMS[sat[0]]?.name} ${bandName(sat, String(row.signal))}`;
}
