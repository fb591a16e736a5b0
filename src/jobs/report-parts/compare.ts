import { compareStep } from "../../analysis/compare/compare-step";
import { series } from "../../pipeline/step";
import { stepPart, withInput } from "../report-part";
import { residuals, residualSettings } from "../residuals";

export const part = {
  ...stepPart({ ...residualSettings, ...compareStep.settings }, (values, reporter) =>
    series(residuals(values, reporter), withInput(compareStep.create(values, reporter))),
  ),
  comparesDays: true,
};
