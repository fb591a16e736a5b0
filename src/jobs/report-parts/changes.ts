import { series } from "../../pipeline/step";
import { changesStep } from "../changes-step";
import { stepPart, withInput } from "../report-part";
import { residuals, residualSettings } from "../residuals";

export const part = {
  ...stepPart({ ...residualSettings, ...changesStep.settings }, (values, reporter) =>
    series(residuals(values, reporter), withInput(changesStep.create(values, reporter))),
  ),
  comparesDays: true,
};
