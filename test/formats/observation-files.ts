// Writes small observation files whose values are known, following the specifications.

export const DAY_START_MS = Date.UTC(2025, 0, 10);
export const DAY_START_S = (DAY_START_MS - Date.UTC(1980, 0, 6)) / 1000;
/** On the equator at 90° east. */
export const POSITION = [0, 6_378_137, 0];
export const TYPES = ["C1C", "L1C", "S1C", "C2W", "L2W", "S2W"];
export const TYPES_2 = ["C1", "L1", "S1", "P2", "L2", "S2"];

/** Epochs 30 s apart: { second, sats: { G05: [six values, undefined where missing] } }. */
export function epochs(
  count,
  { first = 0, stepS = 30, sats = ["G05", "G12", "G30"], snr = 40 } = {},
) {
  return Array.from({ length: count }, (_, i) => {
    const n = first + i;
    const record = (k) => {
      const range = 20e6 + 1000 * k + 17.125 * n;
      const second = [range + 2, range * 4, snr - 10 + (n % 7) / 4];
      return [
        range,
        -range * 5,
        snr + (k % 9) + (n % 11) / 4,
        ...(n % 5 === 3 && k === 0 ? [] : second),
      ];
    };
    const seen = sats.map((sat, k) => [sat, record(k)]).filter((_, k) => k !== 1 || n % 6 !== 4);
    return { second: n * stepS, sats: Object.fromEntries(seen) };
  });
}

/** Epochs in which satellites lack the second band or all values: always, or now and then. */
export function sparseEpochs() {
  const list = epochs(10, { sats: ["G02", "G05", "G09", "G12", "G17", "G30"] });
  list.forEach(({ sats }, n) => {
    // As in the sky, their ranges lie far apart.
    for (const [sat, values] of Object.entries(sats)) {
      const far = (value) => value + Math.sign(value) * 2e5 * sat.slice(1);
      sats[sat] = values.map((value, i) => (i % 3 < 2 ? far(value) : value));
    }
    sats.G09.length = n === 6 ? 6 : 3;
    sats.G17.length = n < 4 ? 0 : 6;
    if (n === 2 || n === 7) sats.G12.length = 0;
    if (n % 3 === 1) sats.G30.length = 3;
  });
  return list;
}

/** The lines that `samples()` must give for these epochs. */
export function truth(list, { signals = ["1C", "2W"], shiftS = 0 } = {}) {
  return list
    .flatMap(({ second, sats }) =>
      Object.entries(sats).flatMap(([sat, values]) =>
        signals.flatMap((signal, band) => {
          const snr = values[3 * band + 2];
          return snr ? `${sat} ${signal} ${(second + shiftS).toFixed(3)} ${snr}` : [];
        }),
      ),
    )
    .sort();
}

export const labelled = (text, label) => `${text.padEnd(60)}${label}\n`;
const pad = (value, width) => String(value).padStart(width);
const inGroups = (items, size) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );

export function typeLines(version, types, systems = "G") {
  const lines = (first, size, width, label) =>
    inGroups(types, size).map((group, i) =>
      labelled((i ? "" : first).padEnd(6) + group.map((type) => pad(type, width)).join(""), label),
    );
  if (version < 3) return lines(pad(types.length, 6), 9, 6, "# / TYPES OF OBSERV").join("");
  const ofSystem = (system) => lines(system + pad(types.length, 5), 13, 4, "SYS / # / OBS TYPES");
  return [...systems].flatMap(ofSystem).join("");
}

export function header(options = {}) {
  const { version = 3.04, marker = "ROOF", position = POSITION, systems = "G" } = options;
  const { types = version < 3 ? TYPES_2 : TYPES, timeSystem = "GPS", extra = "" } = options;
  const first = `${pad(version.toFixed(2), 9)}${"".padEnd(11)}OBSERVATION DATA    `;
  return [
    labelled(first + (systems.length > 1 ? "M" : systems), "RINEX VERSION / TYPE"),
    labelled(options.program ?? "tests", "PGM / RUN BY / DATE"),
    labelled(marker, "MARKER NAME"),
    position &&
      labelled(position.map((m) => pad(m.toFixed(4), 14)).join(""), "APPROX POSITION XYZ"),
    typeLines(version, types, systems),
    labelled(`  2025     1    10     0     0    0.0000000     ${timeSystem}`, "TIME OF FIRST OBS"),
    extra,
    labelled("", "END OF HEADER"),
  ].join("");
}

export function epochLine(version, second, flag, count) {
  const end = `  ${flag}${pad(count, 3)}`;
  if (second === undefined) return (version < 3 ? "".padEnd(26) : ">".padEnd(29)) + end;
  const iso = new Date(DAY_START_MS + Math.floor(second) * 1000).toISOString();
  const [year, ...rest] = iso.slice(0, 16).split(/\D/);
  const seconds = pad((second % 60).toFixed(7), 11);
  if (version >= 3) return `> ${year} ${rest.join(" ")}${seconds}${end}`;
  return ` ${year.slice(2)}${rest.map((each) => pad(Number(each), 3)).join("")}${seconds}${end}`;
}

/** `flags` are by satellite: two characters for each type. */
export function body(list, { version = 3.04, types = TYPES } = {}) {
  const lines = list.flatMap(({ second, sats, flag = 0, flags = {} }) => {
    const names = Object.keys(sats);
    const fields = (sat) =>
      types.map(
        (_, i) =>
          pad(sats[sat][i]?.toFixed(3) ?? "", 14) + (flags[sat] ?? "").substr(2 * i, 2).padEnd(2),
      );
    const first = epochLine(version, second, flag, names.length);
    if (version >= 3) return [first, ...names.map((sat) => sat + fields(sat).join(""))];
    return [
      ...inGroups(names, 12).map((group, i) => (i ? "".padEnd(32) : first) + group.join("")),
      ...names.flatMap((sat) => inGroups(fields(sat), 5).map((group) => group.join(""))),
    ];
  });
  return lines.map((line) => `${line.trimEnd()}\n`).join("");
}

export const rinex = (list, options) => header(options) + body(list, options);

function textDifference(before, now) {
  const width = Math.max(before.length, now.length);
  const changed = (char, i) => (char === (before[i] ?? " ") ? " " : char === " " ? "&" : char);
  return [...now.padEnd(width)].map(changed).join("").trimEnd();
}

/** The highest difference, up to the third, that a run of values has. */
function difference(values) {
  let row = values.slice(-4);
  while (row.length > 1) row = row.slice(1).map((value, i) => value - row[i]);
  return row[0];
}

export function hatanakaBody(list, { version = 3.04, types = TYPES } = {}) {
  let [lastLine, lastArcs] = ["", {}];
  const lines = list.flatMap(({ second, sats, flag = 0, flags = {} }) => {
    const names = Object.keys(sats);
    const first = epochLine(version, second, flag, names.length);
    const line = first.padEnd(version < 3 ? 32 : 41) + names.join("");
    const arcs = {};
    const records = names.map((sat) => {
      arcs[sat] = { flags: flags[sat] ?? "" };
      const fields = types.map((_, i) => {
        if (sats[sat][i] === undefined) return "";
        const run = (arcs[sat][i] = [
          ...(lastArcs[sat]?.[i] ?? []),
          Math.round(sats[sat][i] * 1000),
        ]);
        return (run.length === 1 ? "3&" : "") + difference(run);
      });
      return [...fields, textDifference(lastArcs[sat]?.flags ?? "", arcs[sat].flags)].join(" ");
    });
    const written = lastLine ? textDifference(lastLine, line) : line.replace(/^ /, "&");
    [lastLine, lastArcs] = [line, arcs];
    return [written, "", ...records];
  });
  return lines.map((line) => `${line.trimEnd()}\n`).join("");
}

export function hatanaka(list, options = {}) {
  const first = `${options.version < 3 ? "1.0" : "3.0"}                 COMPACT RINEX FORMAT`;
  const start = labelled(first, "CRINEX VERS   / TYPE") + labelled("tests", "CRINEX PROG / DATE");
  return start + header(options) + hatanakaBody(list, options);
}

/** An SNR file of GPS satellites. The elevation is a thousandth of the second. */
export function snrFile(list) {
  const row = (sat, second, values) =>
    `${pad(Number(sat.slice(1)), 3)}${pad((second / 1000).toFixed(4), 10)}  123.4500` +
    `${pad(second.toFixed(1), 10)} -0.001200` +
    [0, values[2], values[5] ?? 0, 0, 0, 0].map((snr) => pad(snr.toFixed(2), 7)).join("");
  return list
    .flatMap(({ second, sats }) =>
      Object.entries(sats).map(([sat, v]) => `${row(sat, second, v)}\n`),
    )
    .join("");
}
