// The sample observation as instruments write it, from their formats' descriptions.
import { BEAMS, HEIGHTS, radialAt } from "./samples.ts";

const cells = (key, values, width, digits) =>
  key.padEnd(3) + values.map((value) => value.toFixed(digits).padStart(width)).join("");

/** The gates lie at 15, 45, 75 and 105 m. The last has no signal. */
export function halo({
  hours = [12.5, 12.501],
  start = "20260315 12:30:00.50",
  formula = "(range gate + 0.5) * Gate length",
} = {}) {
  const header = [
    "Filename:\tVAD_7_20260315_123000.hpl",
    "System ID:\t7",
    "Number of gates:\t4",
    "Range gate length (m):\t30.0",
    "No. of rays in file:\t6",
    `Start time:\t${start}`,
    "Resolution (m/s):\t0.0382",
    `Range of measurement (center of gate) = ${formula}`,
    "****",
  ];
  const rays = hours.flatMap((hour, ray) => [
    `${hour.toFixed(8)} ${(90 * ray).toFixed(2).padStart(6)}  75.00 -0.01  0.20`,
    ...[1.1, 2, 11, 0.99].map(
      (intensity, gate) => `  ${gate} ${(gate - ray - 0.5).toFixed(4)} ${intensity.toFixed(6)}  1.500000E-6`,
    ),
  ]);
  return `${[...header, ...rays].join("\r\n")}\r\n`;
}

export const SODAR_BEAMS = [
  [85, 75],
  [175, 75],
  [0, 90],
];
export const SODAR_HEIGHTS = [50, 70, 90];

/** At 20 °C sound travels at 343.3 m/s. The mixer is 8 Hz above the carrier, and a bin is 8 Hz wide. */
export function sodarBlock({ stamp = "260315123000 UTC", temperature = "    20", rows = "FV" } = {}) {
  const headline = `SDR ${stamp} AVE   600 MIN    40 MAX   100 NOI   160 XMT  2000  2500 MIX  2008  2008  2008 SMP   256   512 AZI    85   175     0 ZEN    15    15     0 TMP${temperature} SRV`;
  const heights = [...SODAR_HEIGHTS, 170];
  const spectra = SODAR_BEAMS.flatMap((beam, i) =>
    Array.from("0123456789ABCDEFGHIJKLMNOPQRSTUV", (name, bin) => {
      const heard = 2008 + 8 * (bin - 16);
      const away = (-(heard - 2000) * 343.3) / (2 * 2000);
      const power = (height) =>
        1 +
        0.1 * Math.sin((bin + height + i) ** 2) +
        300 * Math.exp(-0.5 * ((away - radialAt(beam, height)) / 0.7) ** 2);
      return cells(
        `F${name}${i + 1}`,
        heights.map((height) => 20 + 10 * Math.log10(power(height))),
        6,
        1,
      );
    }),
  );
  const radials = SODAR_BEAMS.map((beam, i) =>
    cells(
      `VR${i + 1}`,
      SODAR_HEIGHTS.map((height) => -radialAt(beam, height)),
      6,
      2,
    ),
  );
  const all = [
    headline,
    cells("H", heights, 6, 0),
    ...(rows.includes("F") ? spectra : []),
    ...(rows.includes("V") ? radials : []),
  ];
  return `${[...all, cells("V", [9.1, 9.1, 9.1], 6, 1), "ER1     0     0 01000"].join("\r\n")}\r\n`;
}

/** Rain that falls at 6 m/s, where a bin is 0.1888 m/s. Its peak fills the cells, so that the numbers touch. */
export function mrrBlock(stamp = "260315123000 UTC", type = "RAW") {
  const power = (bin, gate) =>
    1e5 * (1 + 0.1 * Math.sin((bin + gate) ** 2)) + 5e8 * Math.exp(-0.5 * ((0.1888 * bin - 6) / 0.5) ** 2);
  const rows = Array.from({ length: 64 }, (_, bin) =>
    cells(
      `F${`${bin}`.padStart(2, "0")}`,
      [0, 1, 2].map((gate) => power(bin, gate)),
      9,
      0,
    ),
  );
  const headline = `MRR ${stamp} DVS 6.10 DSN 0101010101 BW 40000 CC 2000000 MDQ 100 58 58 TYP ${type}`;
  return `${[headline, cells("H", [0, 100, 200], 9, 0), cells("TF", [0.1, 0.5, 0.9], 9, 6), ...rows].join("\r\n")}\r\n`;
}

export const MERIDIAN_BEAMS = [270, 90, 0, 180].map((azimuth) => [azimuth, BEAMS[0][1]]).concat([[0, 90]]);

export function meridian(station = "OQZQB") {
  const labels = [1, 2, 3, 4, 5].flatMap((beam) => [`SNR${beam}`, `Rv${beam}`, `SW${beam}`]);
  const rows = HEIGHTS.map((height) => [
    height,
    ...MERIDIAN_BEAMS.flatMap((beam) => ["12.0", radialAt(beam, height).toFixed(2), "-40.00"]),
  ]);
  return `${[
    "#DataName: Power Spectrum Parameters",
    `#Station: ${station}(110.50E,20.25N,30m)`,
    "#Instrument: MST Radar",
    "#DataStartTime: 2026-03-15T12:30:00.000",
    "#DataEndTime: 2026-03-15T12:45:00.000",
    `#RecordNumber: ${HEIGHTS.length + 1}`,
    "#DeviceSpec: Freq=50.00MHz, BeamWidth=4.5deg",
    "#ObsParameters: PlsWidth=2.00us, PRF=2000.00Hz, PlsAccum=40, EleAngle=15.0deg",
    ["Height", ...labels].join("  "),
    ...rows.map((row) => row.join("  ")),
    `9000${" -99999 -9999999 -999999".repeat(5)}`,
  ].join("\n")}\n`;
}
