import type { Axis } from "./figure";

export const TIME_AXIS: Axis = { label: "GPS time", kind: "time" };
export const DATE_AXIS: Axis = { label: "Date (GPS time)", kind: "date" };
export const AZIMUTH_AXIS: Axis = { label: "Azimuth (°)", min: 0, max: 360, step: 45 };
export const ELEVATION_AXIS: Axis = { label: "Elevation (°)" };
export const HEIGHT_AXIS: Axis = { label: "Reflector height (m)" };
export const SNR_AXIS: Axis = { label: "SNR (dB-Hz)" };
export const RESIDUAL_AXIS: Axis = { label: "Residual (dB)" };
