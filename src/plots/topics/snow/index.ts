import { snowTable } from "../../../analysis/ground/snow";
import type { Row } from "../../../pipeline/table";
import { DATE_AXIS } from "../../axes";
import {
  countPanel,
  dailyGauge,
  dailyValues,
  daysWhere,
  emptyDays,
  gaugeDifference,
} from "../../daily-marks";
import type { Figure } from "../../figure";
import { COLOURS } from "../../palette";
import { tableOf } from "../../table-figure";
import { defineTopic, type StationData } from "../../topic";

function depth(_: StationData, rows: readonly Row[]): Figure | undefined {
  if (rows.every((row) => row.snow_depth_m === null)) return undefined;
  const marks = [
    ...daysWhere(rows, "bare", "Bare days", COLOURS.green),
    ...dailyGauge(rows, "gauge_m"),
    ...dailyValues(rows, "snow_depth_m", "snow_depth_sigma_m"),
  ];
  return {
    kind: "panels",
    title: "Snow depth",
    caption:
      "How far the surface lies above that of the bare days, pooled over the tracks. Diff. is ours minus the gauge, if there is one.",
    wide: true,
    x: DATE_AXIS,
    panels: [
      { y: { label: "Snow depth (m)" }, weight: 1.4, marks },
      ...gaugeDifference(rows, ["snow_depth_m", "snow_depth_sigma_m", "gauge_m"], "m"),
      countPanel(rows),
    ],
  };
}

export const topic = defineTopic({
  title: "Snow",
  order: 60,
  needs: "several days, some of them free of snow",
  wiring: "a snow node",
  select: (data) => data.rows(snowTable),
  notice: (_, rows) => emptyDays(rows, "snow_depth_m"),
  plots: {
    depth,
    days: (_, rows) => tableOf("Snow depth by day", snowTable, rows),
  },
});
