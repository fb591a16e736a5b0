import { arcsStep } from "../analysis/arcs/arcs-step";
import { compareStep } from "../analysis/compare/compare-step";
import { exponentialStep } from "../analysis/detrend/exponential";
import { polynomialStep } from "../analysis/detrend/polynomial";
import { splineStep } from "../analysis/detrend/spline";
import { waveletStep } from "../analysis/detrend/wavelet";
import { geometryStep } from "../analysis/geometry/geometry";
import { slopeStep } from "../analysis/ground/slope";
import { heightsStep } from "../analysis/heights/heights-step";
import { antennasStep } from "../analysis/multipath/antennas-step";
import { multipathStep } from "../analysis/multipath/multipath-step";
import { zonesStep } from "../analysis/multipath/zones-step";
import { profileStep } from "../analysis/profile/profile-step";
import { samplesStep } from "../analysis/samples";
import { changesStep } from "../jobs/changes-step";
import { forSkyGrid } from "../jobs/multipath/chains";
import { skyGridStep } from "../jobs/multipath/sky-grid-step";
import { snowStep } from "../jobs/snow-step";
import { soilStep } from "../jobs/soil-step";
import { surveyStep } from "../jobs/survey-step";
import { waterStep } from "../jobs/water-step";
import { series, type StepDefinition } from "../pipeline/step";
import { pluginStep } from "../plugins/plugin-step";
import { InputError } from "../problems";
import { resolve, type Settings as Declared, type Values } from "../settings/setting";
import type { Settings, Step, StepName } from "./index";

export const STEPS: Readonly<Record<StepName, StepDefinition>> = {
  geometry: geometryStep,
  snr: samplesStep,
  arcs: arcsStep,
  polynomial: polynomialStep,
  spline: splineStep,
  wavelet: waveletStep,
  exponential: exponentialStep,
  plugin: pluginStep,
  profile: profileStep,
  heights: heightsStep,
  compare: compareStep,
  changes: changesStep,
  multipath: multipathStep,
  // In a flow the wires choose which of the multipath step's tables reach it.
  "sky-grid": {
    ...skyGridStep,
    create: (values: Values<typeof skyGridStep.settings>, reporter) =>
      series(forSkyGrid(), skyGridStep.create(values, reporter)),
  },
  antennas: antennasStep,
  zones: zonesStep,
  snow: snowStep,
  soil: soilStep,
  slope: slopeStep,
  water: waterStep,
  survey: surveyStep,
};

export interface ConfiguredStep {
  readonly name: string;
  readonly definition: StepDefinition;
  readonly values: Values<Declared>;
}

/** Unlike a flow, a script has no form to show a mistyped name, so that is an error. */
export function valuesOf<S extends Declared>(
  owner: string,
  declared: S,
  given: Settings,
): Values<S> {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(declared, name));
  if (unknown !== undefined) {
    throw new InputError(
      `${owner} has no setting "${unknown}". It has ${Object.keys(declared).join(", ")}.`,
    );
  }
  return resolve(
    declared,
    Object.fromEntries(Object.entries(given).map(([name, value]) => [name, value?.toString()])),
  );
}

export function configuredStep({ name, settings }: Step): ConfiguredStep {
  if (!Object.hasOwn(STEPS, name)) {
    throw new InputError(`There is no step "${name}". There are ${Object.keys(STEPS).join(", ")}.`);
  }
  return { name, definition: STEPS[name], values: valuesOf(name, STEPS[name].settings, settings) };
}
