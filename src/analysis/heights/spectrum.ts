import { type Arc, type DetrendedArc, inMask } from "../../gnss/arc";
import { periodogram } from "../../kernels/periodogram";
import type { Range } from "../../settings/kinds";

/** Grid points to a resolution cell: a peak between two of them reads at most 3 % low. */
const POINTS_PER_CELL = 4;
/** The mean amplitude is taken over at least this many cells, however narrow the search. */
const NOISE_CELLS = 20;
/** Looked at beyond each end of the search, to tell a peak from the flank of one outside. */
const GUARD_CELLS = 2;

/** An arc's periodogram against reflector height. Point i stands at `firstM + i * stepM`. */
export interface HeightSpectrum {
  readonly firstM: number;
  readonly stepM: number;
  readonly amplitudeDb: Float64Array;
  readonly cellM: number;
  /** Indices of the two ends of the search. */
  readonly searched: Range;
  readonly meanAmplitudeDb: number;
}

/** Cycles for each unit of sin(e) that a reflector this far below gives. */
export function frequencyOfHeight(heightM: number, wavelengthM: number): number {
  return (2 * heightM) / wavelengthM;
}

/** One cell of an arc's periodogram, λ / (2·Δsin e): reflectors closer than this merge. */
export function resolutionM({ sineElevation, maskStart, maskEnd, wavelengthM }: Arc): number {
  return wavelengthM / (2 * Math.abs(sineElevation[maskEnd - 1] - sineElevation[maskStart]));
}

/** The arc must span some elevation. Plots ask for more points than the search needs. */
export function heightSpectrum(
  arc: DetrendedArc,
  search: Range,
  pointsPerCell = POINTS_PER_CELL,
): HeightSpectrum {
  const sines = inMask(arc, arc.sineElevation);
  const cellM = resolutionM(arc);
  const steps = Math.max(2, Math.ceil(((search.max - search.min) / cellM) * pointsPerCell));
  const stepM = (search.max - search.min) / steps;
  const guard = Math.ceil((GUARD_CELLS * cellM) / stepM);
  const lacking = Math.max(0, Math.ceil((NOISE_CELLS * cellM) / stepM) - steps);
  // Under one cell, an oscillation cannot be told from the trend.
  const room = Math.max(0, Math.floor((search.min - cellM) / stepM));
  const noiseBelow = Math.min(room, Math.floor(lacking / 2));
  const below = Math.max(noiseBelow, Math.min(room, guard));
  const above = Math.max(lacking - noiseBelow, guard);
  const firstM = search.min - below * stepM;
  const { amplitude } = periodogram(
    sines,
    inMask(arc, arc.residualDb),
    frequencyOfHeight(firstM, arc.wavelengthM),
    frequencyOfHeight(stepM, arc.wavelengthM),
    below + steps + 1 + above,
  );
  const noiseStart = below - noiseBelow;
  const noiseCount = steps + lacking + 1;
  let total = 0;
  for (let i = 0; i < noiseCount; i++) total += amplitude[noiseStart + i];
  const searched = { min: below, max: below + steps };
  return {
    firstM,
    stepM,
    amplitudeDb: amplitude,
    cellM,
    searched,
    meanAmplitudeDb: total / noiseCount,
  };
}

/** Whether a point near the search's ends, outside it, stands higher than the one at `peak`. */
export function peaksOutside(spectrum: HeightSpectrum, peak: number): boolean {
  const { amplitudeDb, searched, cellM, stepM } = spectrum;
  const reach = Math.ceil((GUARD_CELLS * cellM) / stepM);
  const end = Math.min(amplitudeDb.length - 1, peak + reach);
  for (let i = Math.max(0, peak - reach); i <= end; i++) {
    if ((i < searched.min || i > searched.max) && amplitudeDb[i] > amplitudeDb[peak]) return true;
  }
  return false;
}

/** The amplitude of the next highest peak that was searched, or 0. */
export function rivalAmplitudeDb({ amplitudeDb, searched }: HeightSpectrum, peak: number): number {
  let rivalDb = 0;
  for (let i = searched.min; i <= searched.max; i++) {
    const hereDb = amplitudeDb[i];
    if (hereDb <= rivalDb || i === peak) continue;
    if (hereDb >= amplitudeDb[i - 1] && hereDb > amplitudeDb[i + 1]) rivalDb = hereDb;
  }
  return rivalDb;
}
