// The records beside a site's observations, as CSV: its surface, and its gauges.

import { DAY_S, formatTime, utcFromGps } from "../gnss/time";
import { surfaceAt } from "./reflectors";
import { firstDayOf, type Gauge, type Site } from "./site";

const TRUTH_INTERVAL_S = 900;
const TRUTH_AZIMUTHS_DEG = [45, 135, 225, 315];

export function* truthText(site: Site): Generator<string> {
  yield "time_gps,azimuth_deg,height_m,phase_deg,amplitude,slope_deg,downhill_azimuth_deg\n";
  for (let sinceS = 0; sinceS < site.days * DAY_S; sinceS += TRUTH_INTERVAL_S) {
    const timeS = firstDayOf(site) * DAY_S + sinceS;
    for (const azimuthDeg of TRUTH_AZIMUTHS_DEG) {
      const state = surfaceAt(site.surface, { timeS, days: sinceS / DAY_S, azimuthDeg });
      const { heightM, phaseDeg, amplitude, slopeDeg, downhillAzimuthDeg } = state;
      const values = [azimuthDeg, heightM, phaseDeg, amplitude, slopeDeg, downhillAzimuthDeg];
      yield `${formatTime(timeS)},${values.map((value) => Number(value.toFixed(4))).join(",")}\n`;
    }
  }
}

export function* gaugeText(site: Site, gauge: Gauge): Generator<string> {
  yield `time_utc,${gauge.column}\n`;
  for (let sinceS = 0; sinceS < site.days * DAY_S; sinceS += gauge.intervalS) {
    // On the round times of UTC, as gauges are.
    const utcS = firstDayOf(site) * DAY_S + sinceS;
    const value = gauge.at((sinceS + utcS - utcFromGps(utcS)) / DAY_S);
    yield `${formatTime(utcS)}Z,${Number(value.toFixed(4))}\n`;
  }
}
