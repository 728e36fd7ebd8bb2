// One small observation with a known wind, and writers of it in other people's formats, made from their specifications.
import { expect } from "vitest";
import { BraggwindError, readObservation } from "../../../src/mod.ts";

export const TIME = "2026-03-15T12:30:00Z";
export const SITE = { name: "54321", latitude: 40.25, longitude: 116.5, altitude: 33 };
/** In the order of the CMA files below: E, L, W, S, N, with an antenna turned by 36.3°. */
export const BEAMS = [
  [126.3, 75],
  [0, 90],
  [306.3, 75],
  [216.3, 75],
  [36.3, 75],
];
export const HEIGHTS = [300, 420, 540, 660, 780, 900, 1020, 1140];
export const RADAR = { wavelength: 0.227, sampleInterval: 0.004, coherentIntegrations: 80 };
export const BINS = 64;

const radians = (degrees) => (degrees * Math.PI) / 180;
export const windAt = (height) => ({ u: 5 + height / 200, v: -7 + height / 400, w: 0.2 });

/** Positive away. */
export function radialAt([azimuth, elevation], height) {
  const { u, v, w } = windAt(height);
  const along = u * Math.sin(radians(azimuth)) + v * Math.cos(radians(azimuth));
  return along * Math.cos(radians(elevation)) + w * Math.sin(radians(elevation));
}

export const rangesOf = ([, elevation]) => HEIGHTS.map((height) => height / Math.sin(radians(elevation)));
/** Text formats keep one decimal. */
export const velocitiesOf = (beam) => HEIGHTS.map((height) => Number(radialAt(beam, height).toFixed(1)));
/** Positive away: an approaching scatterer lies in the higher bins. */
export const binVelocity = (bin) => ((BINS / 2 - bin) * RADAR.wavelength) / (2 * BINS * RADAR.sampleInterval);

/** A Gaussian echo on noise that ripples by a few per cent, in numbers that a float32 holds exactly. */
export const spectraOf = (beam) =>
  HEIGHTS.map((height, gate) =>
    Array.from({ length: BINS }, (_, bin) => {
      const echo = 60 * Math.exp(-0.5 * ((binVelocity(bin) - radialAt(beam, height)) / 0.8) ** 2);
      return Math.fround(1 + 0.15 * Math.sin((bin + 7 * gate + beam[0]) ** 2) + echo);
    }),
  );

const headerOf = (beam) => ({ time: TIME, azimuth: beam[0], elevation: beam[1], ranges: rangesOf(beam) });
export const velocityObservation = () => ({
  site: SITE,
  dwells: BEAMS.map((beam) => ({ ...headerOf(beam), velocities: velocitiesOf(beam), snr: HEIGHTS.map(() => 12) })),
});
export const spectraObservation = () => ({
  site: SITE,
  dwells: BEAMS.map((beam) => ({ ...headerOf(beam), ...RADAR, spectra: spectraOf(beam) })),
});

export function pslBlock({
  revision = "5.1",
  time = "26 03 15 12 30 00 0",
  pulse = 700,
  edit = (lines) => lines,
} = {}) {
  const rows = HEIGHTS.map((height, gate) => {
    // The vertical beam is sampled at the oblique beams' ranges.
    const toward = BEAMS.map((beam) => (-velocitiesOf(beam)[gate]).toFixed(1));
    return [(height / 1000).toFixed(3), 9.9, 300, ...toward, ...BEAMS.map(() => 8), ...BEAMS.map(() => 12)].join("  ");
  });
  const lines = [
    " 54321",
    ` WINDS    rev ${revision}`,
    "  40.25  116.50  33",
    time,
    `25 5 ${HEIGHTS.length}`,
    BEAMS.map(() => "04:08 (2.0)").join(" "),
    `80 80 30 30 ${pulse} ${pulse} 50 50`,
    `14.2 14.2 0 2400 2400 ${HEIGHTS.length} ${HEIGHTS.length} 829 829`,
    BEAMS.map((beam) => beam.join(" ")).join("  "),
    ["HT SPD DIR", ...["RAD", "CNT", "SNR"].flatMap((label) => BEAMS.map(() => label))].join(" "),
    ...rows,
  ];
  return `${[...edit(lines), "$"].join("\r\n")}\r\n`;
}

const signed = (value) => (value < 0 || Object.is(value, -0) ? "-" : "0") + Math.abs(value).toFixed(1).padStart(5, "0");

export function cmaRadMode(pulse = "00.8") {
  const beams = BEAMS.flatMap((beam, i) => [
    `RAD ${["FIRST", "SENCOND", "THIRD", "FOURTH", "FIFTH"][i]}`,
    ...HEIGHTS.map(
      (height, gate) => `${String(height).padStart(5, "0")} 0000.8 0012.0 ${signed(-velocitiesOf(beam)[gate])}`,
    ),
    "NNNN",
  ]);
  return [
    `30 02.0 15.0 15.0 15.0 15.0 00.0 00.0 5 040 0227 20000 ${pulse} 04 04 02.0 00.2 300 01140`,
    "1 20260315123000 20260315123500 0 001 080 0064 020 ELWSN/ 036.3 036.3 036.3 036.3",
    ...beams,
    "",
  ].join("\r\n");
}

export const cmaRad = () => `WNDRAD 01.20\r\n54321 0116.5000 040.2500 00033.0 LC\r\n${cmaRadMode()}`;

export function cmaFftMode(pulse = 0.8) {
  const head = Buffer.alloc(216);
  for (const at of [8, 12, 16, 20]) head.writeFloatLE(15, at);
  head.writeUInt32LE(BEAMS.length, 32);
  head.writeUInt32LE(227, 40);
  head.writeFloatLE(20_000, 44);
  head.writeFloatLE(pulse, 48);
  head.writeUInt32LE(HEIGHTS[0], 64);
  head.writeInt16LE(HEIGHTS[1] - HEIGHTS[0], 72);
  head.writeInt16LE(HEIGHTS.length, 74);
  const run = head.subarray(116);
  run.set([2026 % 256, 2026 >> 8, 3, 15, 12, 30, 0], 0);
  run.set([2026 % 256, 2026 >> 8, 3, 15, 12, 35, 0], 16);
  run.writeInt16LE(RADAR.coherentIntegrations, 26);
  run.writeInt16LE(BINS, 28);
  run.write("ELWSN", 32);
  for (const at of [44, 48, 52, 56]) run.writeFloatLE(36.3, at);
  return Buffer.concat([head, Buffer.from(Float32Array.from(BEAMS.map(spectraOf).flat(2)).buffer)]);
}

export function cmaFft() {
  const head = Buffer.alloc(184);
  head.write("WNDFFT");
  // GBK, which is not valid UTF-8.
  head.set([0xd6, 0xd0, 0xb9, 0xfa], 16);
  for (const [i, text] of ["54321", "", "LC", "E116/30/00", "N40\xa1\xe315'00", "33"].entries()) {
    head.write(text, 48 + 16 * i, "latin1");
  }
  return Buffer.concat([head, cmaFftMode()]);
}

export const csvRows = () =>
  BEAMS.flatMap((beam) => rangesOf(beam).map((range, gate) => [TIME, ...beam, range, velocitiesOf(beam)[gate], 12]));
export const csvOf = (header, rows, delimiter = ",") =>
  `${[header, ...rows].map((row) => row.join(delimiter)).join("\n")}\n`;
export const CSV_HEADER = ["time", "azimuth", "elevation", "range", "velocity", "snr"];
export const velocityCsv = () => csvOf(CSV_HEADER, csvRows());

export function spectraCsv() {
  const names = Array.from({ length: BINS }, (_, bin) => `bin_${bin}`);
  const rows = BEAMS.flatMap((beam) =>
    spectraOf(beam).map((spectrum, gate) => [
      TIME,
      ...beam,
      rangesOf(beam)[gate],
      ...Object.values(RADAR),
      ...spectrum,
    ]),
  );
  return csvOf(["time", "azimuth", "elevation", "range", ...Object.keys(RADAR), ...names], rows);
}

export function npy(data, shape, type = "<f8") {
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(", ")},), }`.padEnd(117);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, "latin1"), Buffer.from(data.buffer)]);
}

export const spectraNpy = () =>
  npy(Float64Array.from(BEAMS.map(spectraOf).flat(2)), [BEAMS.length, HEIGHTS.length, BINS]);
export const description = (more = {}) =>
  JSON.stringify({
    site: SITE,
    time: TIME,
    azimuth: BEAMS.map(([azimuth]) => azimuth),
    elevation: BEAMS.map(([, elevation]) => elevation),
    ranges: BEAMS.map(rangesOf),
    ...RADAR,
    ...more,
  });

/** The error with which `input` is refused. */
export async function refusalOf(input, options?) {
  const error = await readObservation(input, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(BraggwindError);
  return error;
}

export const near = (values, digits = 6) =>
  Array.from(values, (x) => (Number.isNaN(x) ? x : expect.closeTo(x, digits)));
export const valuesOf = (array) => Array.from(array.data);

/** Holds dwells against the sample: their beams and gates, and their velocities or spectra. */
export function expectSample(dwells, kind, digits = 6) {
  expect(dwells.map(({ time }) => time)).toEqual(BEAMS.map(() => TIME));
  for (const [i, beam] of BEAMS.entries()) {
    expect([dwells[i].azimuth, dwells[i].elevation]).toEqual(near(beam));
    expect(dwells[i].ranges).toEqual(near(rangesOf(beam), 3));
    expect(valuesOf(dwells[i][kind])).toEqual(
      near(kind === "spectra" ? spectraOf(beam).flat() : velocitiesOf(beam), digits),
    );
  }
}

/** The observation, with the warnings that reading it gave. */
export async function withWarnings(input, options?) {
  const warnings = [];
  return {
    ...(await readObservation(input, { ...options, onWarning: (message) => warnings.push(message) })),
    warnings,
  };
}
