import { type Alignment, alignTimes, resample } from "../analysis/compare/align";
import { amplitudeProfile } from "../analysis/profile/amplitude";
import { azimuthOf, type DetrendedArc } from "../gnss/arc";
import type { Range } from "../settings/kinds";
import { RESIDUAL_AXIS } from "./axes";
import type { Line, Panels } from "./figure";
import { COLOURS, rampColour, SEQUENTIAL, seriesColour } from "./palette";
import { dateOfArc, signalName } from "./track-picks";

export interface Overlay {
  readonly align: Alignment;
  /** Minutes either side. */
  readonly amplitudeWindow: number;
  /** Spans of sin(e) to show. By default, the whole mask. */
  readonly limits?: readonly Range[];
}

const NAMED_DAYS = Object.keys(COLOURS).length - 1;

/** "G05 L1 (1C), rising at 123°" */
export function trackName(arc: DetrendedArc): string {
  return `${arc.sat} ${signalName(arc)}, ${arc.direction} at ${Math.round(azimuthOf(arc))}°`;
}

/** Many days take their colours from a ramp, and only some are in the legend. */
function dayStyle(visits: readonly DetrendedArc[], index: number): Partial<Line> {
  const name = dateOfArc(visits[index]);
  const last = visits.length - 1;
  if (last < NAMED_DAYS) return { name, colour: seriesColour(index), width: 1.3 };
  const isNamed = index === last || index % Math.ceil(last / 4) === 0;
  return {
    name: isNamed ? name : undefined,
    colour: rampColour(SEQUENTIAL, (0.9 * index) / last),
    width: 1,
  };
}

/** The visits of one track, in time order, on the clock of the first. */
export function daysOverlaid(visits: readonly DetrendedArc[], overlay: Overlay): Panels {
  const [first] = visits;
  const aligned = visits.map((visit) => alignTimes(visit, first, overlay.align, overlay.limits));
  const lines = (columnOf: (visit: DetrendedArc) => Float64Array): Line[] =>
    visits.map((visit, i) => {
      const { referenceS, matchS } = aligned[i];
      const isShown = (_: number, at: number): boolean => !Number.isNaN(matchS[at]);
      const y = resample(visit, columnOf(visit), matchS.filter(isShown));
      return { mark: "line", x: referenceS.filter(isShown), y, ...dayStyle(visits, i) };
    });
  const amplitudeOf = ({ timeS, residualDb }: DetrendedArc): Float64Array => {
    const { values, held } = amplitudeProfile(timeS, residualDb, overlay.amplitudeWindow * 60);
    return values.map((value, i) => (held[i] ? NaN : value));
  };
  const how =
    overlay.align === "geometry" ? "to the same elevations as" : "by whole sidereal days onto";
  return {
    kind: "panels",
    title: "Days overlaid",
    subtitle: trackName(first),
    caption: `Each day is shifted ${how} the first. Over an unchanged surface the lines coincide.`,
    x: { label: `GPS time on ${dateOfArc(first)}`, kind: "time" },
    panels: [
      { y: RESIDUAL_AXIS, weight: 1.7, marks: lines((visit) => visit.residualDb) },
      { y: { label: "Amplitude (dB)", min: 0 }, weight: 0.8, marks: lines(amplitudeOf) },
    ],
  };
}
