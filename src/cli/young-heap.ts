import type { StationInput } from "../formats/station-input";
import { dayOf } from "../gnss/time";

/** The newest V8 that is known to have the flag. Another might print a complaint. */
const NEWEST_V8 = 14;

/**
 * Over many days, V8 would keep enlarging its heap for young objects, and collect so seldom that
 * dead arrays pile up. A small one halves the growth of memory, and is no slower.
 */
export async function keepYoungHeapSmall(stations: readonly StationInput[]): Promise<void> {
  const hasManyDays = stations.some(({ startsS }) => new Set(startsS.map(dayOf)).size > 2);
  if (!hasManyDays || parseInt(process.versions.v8) > NEWEST_V8) return;
  (await import("node:v8")).setFlagsFromString("--semi-space-growth-factor=1");
}
