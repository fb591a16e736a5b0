import { slopeArcsTable, slopeTable } from "../../../analysis/ground/slope-tables";
import { RAD_PER_DEG } from "../../../gnss/angles";
import type { Row } from "../../../pipeline/table";
import { AZIMUTH_AXIS } from "../../axes";
import type { Figure, Mark } from "../../figure";
import { bandAround } from "../../lines";
import { COLOURS } from "../../palette";
import { column } from "../../rows";
import { tableOf } from "../../table-figure";
import { defineTopic, type StationData } from "../../topic";

/** The ground that arcs see reaches about this many antenna heights out. */
const REACH_HEIGHTS = 12;

interface Selection {
  readonly site?: Row;
  readonly arcs: readonly Row[];
}

function stated(site: Row, name: string, sigmaName: string, decimals: number): string {
  const [value, sigma] = [name, sigmaName].map((each) => column([site], each)[0]);
  return `${value.toFixed(decimals)} ± ${(2 * sigma).toFixed(decimals)}`;
}

function answer(_: StationData, { site }: Selection): Figure | undefined {
  if (!site) return undefined;
  const notice = { kind: "notice", title: "The plane", wide: true } as const;
  if (site.slope_deg === null) {
    return { ...notice, caption: `No slope: ${site.reason}.`, warning: true };
  }
  const towards =
    site.downhill_azimuth_deg === null
      ? ""
      : ` towards azimuth ${stated(site, "downhill_azimuth_deg", "downhill_azimuth_sigma_deg", 0)}°`;
  const caption = `The ground falls by ${stated(site, "slope_deg", "slope_sigma_deg", 2)}°${towards}, and lies ${stated(site, "height_m", "height_sigma_m", 3)} m below the antenna (2σ).`;
  return { ...notice, caption: site.reason ? `${caption} Note: ${site.reason}.` : caption };
}

function byAzimuth(_: StationData, { site, arcs }: Selection): Figure | undefined {
  if (arcs.length === 0) return undefined;
  const points = (
    rows: readonly Row[],
    name: string,
    colour: string,
  ): Mark & { mark: "points" } => ({
    mark: "points",
    name,
    colour,
    size: 4,
    x: column(rows, "azimuth_deg"),
    y: column(rows, "height_m"),
    notes: rows.map((row) => `${row.sat} ${row.signal} ${row.direction}, ${row.time_gps}`),
  });
  const [used, outliers] = [false, true].map((is) =>
    arcs.filter((row) => Boolean(row.outlier) === is),
  );
  const measured = points(used, "Arcs", COLOURS.blue);
  const heights = [
    measured,
    ...(outliers.length > 0 ? [points(outliers, "Outliers", COLOURS.grey)] : []),
  ];
  const frame = { kind: "panels", title: "Height by azimuth", x: AZIMUTH_AXIS } as const;
  const y = { label: "Height as if level (m)" };
  if (typeof site?.slope_deg !== "number") return { ...frame, panels: [{ y, marks: heights }] };
  const planeM = column(used, "plane_height_m");
  const plane = { ...measured, name: "Plane", colour: COLOURS.orange, size: 3, y: planeM };
  const residuals: Mark[] = [
    {
      ...measured,
      y: planeM.map((each, i) => 100 * (measured.y[i] - each)),
      sigma: used.length <= 400 ? column(used, "height_sigma_m").map((m) => 200 * m) : undefined,
    },
    { mark: "rule", y: 0, colour: COLOURS.black },
  ];
  return {
    ...frame,
    caption:
      "Arcs read lower downhill. The plane's points scatter too, as each arc crosses the slope its own way. A pattern in the residuals is ground that is not flat.",
    panels: [
      { y, weight: 1.4, marks: [...heights, plane] },
      { y: { label: "Residual (cm)" }, weight: 0.8, marks: residuals },
    ],
  };
}

/** The ground along the line of steepest descent. */
function section(_: StationData, { site }: Selection): Figure | undefined {
  if (typeof site?.downhill_azimuth_deg !== "number") return undefined;
  const [heightM, heightSigmaM, slopeDeg, slopeSigmaDeg] = [
    "height_m",
    "height_sigma_m",
    "slope_deg",
    "slope_sigma_deg",
  ].map((name) => column([site], name)[0]);
  const x = Array.from({ length: 21 }, (_, i) => (i / 10 - 1) * REACH_HEIGHTS * heightM);
  const y = x.map((outM) => -heightM - outM * Math.tan(slopeDeg * RAD_PER_DEG));
  const sigmaM = x.map((outM) => Math.hypot(heightSigmaM, outM * slopeSigmaDeg * RAD_PER_DEG));
  const ground = { name: "Ground ± 2σ", colour: COLOURS.orange };
  const marks: Mark[] = [
    { mark: "band", x, ...bandAround(y, sigmaM), ...ground },
    { mark: "line", x, y, ...ground },
    { mark: "line", x: [0, 0], y: [-heightM, 0], colour: COLOURS.black },
    {
      mark: "points",
      name: "Antenna",
      x: [0],
      y: [0],
      symbol: "triangle",
      size: 12,
      colour: COLOURS.black,
    },
  ];
  return {
    kind: "panels",
    title: "Section down the slope",
    caption: "The two axes are not to one scale.",
    x: { label: `Distance towards azimuth ${site.downhill_azimuth_deg.toFixed(0)}° (m)` },
    panels: [{ y: { label: "Above the antenna (m)" }, weight: 2.2, marks }],
  };
}

export const topic = defineTopic({
  title: "Slope",
  order: 66,
  needs: "a day of observations with their orbits",
  wiring: "both outputs of a slope node",
  select: (data): Selection => ({
    site: data.rows(slopeTable).at(-1),
    arcs: data.rows(slopeArcsTable),
  }),
  plots: {
    plane: answer,
    "by-azimuth": byAzimuth,
    section,
    site: (_, { site }) => tableOf("The site", slopeTable, site ? [site] : []),
  },
});
