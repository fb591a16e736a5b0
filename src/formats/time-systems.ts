import { BEIDOU_BEHIND_S } from "../gnss/orbits/kepler";
import { gpsFromUtc } from "../gnss/time";

export type ToGpsTime = (timeS: number) => number;

const TAI_AHEAD_S = 19;

export const fromGps: ToGpsTime = (timeS) => timeS;
const fromBeidou: ToGpsTime = (timeS) => timeS + BEIDOU_BEHIND_S;

/** By their names in RINEX and SP3, which write GLONASS time as UTC. */
export const TIME_SYSTEMS: Partial<Record<string, ToGpsTime>> = {
  GPS: fromGps,
  GAL: fromGps,
  QZS: fromGps,
  IRN: fromGps,
  BDT: fromBeidou,
  BDS: fromBeidou,
  TAI: (timeS) => timeS - TAI_AHEAD_S,
  UTC: gpsFromUtc,
  GLO: gpsFromUtc,
};
