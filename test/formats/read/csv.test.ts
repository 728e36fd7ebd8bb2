import { describe, expect, it } from "vitest";
import { estimateMoments, momentsDocument, readObservation, writeMoments } from "../../../src/mod.ts";
import * as sample from "./samples.ts";

const { BEAMS, BINS, CSV_HEADER, csvOf, csvRows, expectSample, refusalOf, TIME, valuesOf } = sample;
const csv = sample.velocityCsv();
const [head, ...lines] = csv.trim().split("\n");
const renamed = (header, change = (row) => row) => csvOf(header.split(","), csvRows().map(change));
const oneRow = (time, range = "100", delimiter = ";") => csvOf(CSV_HEADER, [[time, 0, 90, range, 1, 5]], delimiter);

describe("a table of velocities", () => {
  it.each([
    ["as it is", csv],
    ["with CRLF and a byte-order mark", Buffer.from(`\uFEFF${csv.replaceAll("\n", "\r\n")}`)],
    ["with CR", csv.replaceAll("\n", "\r")],
    ["as Excel's Unicode text", Buffer.from(`\uFEFF${csv.replaceAll(",", "\t")}`, "utf16le")],
    ["with semicolons and decimal commas", csv.replaceAll(",", ";").replaceAll(".", ",")],
    ["with quoted decimal commas", csv.replace(/-?\d+\.\d+/g, (number) => `"${number.replace(".", ",")}"`)],
    ["with everything quoted and spaced", csv.replace(/[^,\n]+/g, '"$&"').replaceAll(",", ", ")],
    ["in aligned columns", csv.replaceAll(",", "   ").replaceAll("\n", "\n  ")],
    ["under a title", `sep=,\nRadar export: time, range, velocity\n,,,\n\n${csv}`],
    [
      "with empty rows and comments",
      [head, "", ",,,,,", "# calibrated", ",-,-,-,-,-", ...lines, ",,,,,", ""].join("\n"),
    ],
    ["above all the empty rows of a sheet", csv + ",,,,,\n".repeat(200_000)],
    ["as NumPy writes a header", `# ${csv}`],
    ["joined from two files", [head, ...lines.slice(0, 20), `\uFEFF${head}`, ...lines.slice(19)].join("\n")],
    [
      "sorted by gate",
      csvOf(
        CSV_HEADER,
        csvRows()
          .map((row, i) => [...row, i])
          .sort((a, b) => (b[6] % 8) - (a[6] % 8))
          .map((row) => row.slice(0, 6)),
      ),
    ],
    ["with an index and a note", renamed(`,${head},note`, (row, i) => [i, ...row, '"a, b\nc"'])],
    ...[
      "# Velocity is positive toward the radar",
      "Sign: away negative, toward positive.",
      "Negative values are receding",
    ].map((title) => [`under "${title}"`, `${title}\n${renamed(head, (row) => row.with(4, -row[4]))}`]),
    ...[
      "positive away negative toward",
      "positive/negative = away/toward",
      "Azimuth is positive toward the east",
      "The Doppler shift is positive toward the radar",
    ].map((title) => [`under "${title}"`, `${title}\n${csv}`]),
    ["with usual names", renamed("TimeStamp,AZ,Elev.,Slant Range,Radial_Velocity,CNR")],
    [
      "with units in the names",
      renamed("Time (UTC),Azimuth [°],elevation_deg,range_km,vr_m_s,SNR (dB)", (row) => row.with(3, row[3] / 1000)),
    ],
    [
      "with a row of units",
      csvOf(CSV_HEADER, [
        ["UTC", "deg", "deg", "km", "cm/s", "dB"],
        ...csvRows().map((row) => row.with(3, row[3] / 1000).with(4, row[4] * 100)),
      ]),
    ],
    [
      "positive toward",
      renamed("time,az,el,range,velocity (m/s; positive toward the radar),snr", (row) => row.with(4, -row[4])),
    ],
    [
      "by zenith angle and height",
      renamed("time,az,zenith,height,velocity,snr", (row, i) =>
        row.with(2, 90 - row[2]).with(3, sample.HEIGHTS[i % 8]),
      ),
    ],
    ["with date and time apart", renamed(`date,${head}`, (row) => ["15/03/2026", ...row.with(0, "12:30")])],
    [
      "with the time in parts",
      renamed("year,month,day,hour,minute,az,el,range,vel,snr", (row) => [2026, 3, 15, 12, 30, ...row.slice(1)]),
    ],
    ["with typographic minus signs", csv.replaceAll(",-", ",−")],
  ])("is read %s", async (_, input) => expectSample((await readObservation(input)).dwells, "velocities"));

  it.each(["", "NA", "NaN", "#N/A", "#DIV/0!", "null", "-999", "9999.0", "-99.9", "//////"])(
    "takes %j as missing",
    async (cell) => {
      const { dwells } = await readObservation(renamed(head, (row, i) => (i === 1 ? row.with(4, cell) : row)));
      expect(valuesOf(dwells[0].velocities)).toEqual(sample.velocitiesOf(BEAMS[0]).with(1, NaN));
    },
  );

  it("reads a dwell's other fields and the site", async () => {
    const text = renamed(`${head},mode,receiver_east,receiver_north,Frequency (MHz),averaged,station,lat`, (row) => [
      ...row,
      "NA",
      200,
      0,
      915,
      "TRUE",
      "Here",
      40.25,
    ]);
    const { site, dwells } = await readObservation(text);
    expect(site).toEqual({ name: "Here", latitude: 40.25 });
    expect(dwells[4]).toMatchObject({
      mode: "NA",
      receiver: { east: 200, north: 0 },
      frequency: 915e6,
      averaged: true,
    });
  });

  it("does not take the position of each gate for the site's, nor two sites for one", async () => {
    const { site, dwells } = await readObservation(renamed(`${head},lat,altitude`, (row) => [...row, 40.25, row[3]]));
    expect(site).toEqual({ latitude: 40.25 });
    expectSample(dwells, "velocities");
    const mixed = renamed(`${head},station`, (row, i) => [...row, i < 4 ? "A" : "B"]);
    expect((await refusalOf(mixed)).message).toMatch(/line 6: "B" is not the site/);
  });

  it("never hands on a name from a code page that was guessed wrongly", async () => {
    // GBK for "low mode".
    const bytes = Buffer.from(
      renamed(`${head},mode`, (row) => [...row, "\xb5\xcd\xc4\xa3\xca\xbd"]),
      "latin1",
    );
    expect((await refusalOf(bytes)).message).toMatch(/encoding option/);
    expect((await readObservation(bytes, { encoding: "gbk" })).dwells[0].mode).toBe("低模式");
    expect((await refusalOf(bytes, { encoding: "runes" })).code).toBe("invalid-option");
    expectSample((await readObservation(Buffer.from(`\xb5\xcd\xc4\xa3\n${csv}`, "latin1"))).dwells, "velocities");
  });

  it("takes the velocity from the column that is named", async () => {
    const text = renamed(`${head},VR`, (row) => [...row.with(4, 0), row[4]]);
    expect((await refusalOf(text)).message).toMatch(/both "velocity" and "VR".*velocity-field/);
    expectSample((await readObservation(text, { velocityField: "vr" })).dwells, "velocities");
  });

  it.each([
    ["a lacking column", renamed("time,az,tilt2,range,velocity,snr"), /line 1: .*lacks a column for elevation/],
    ["a word", csv.replace(/,12\n/, ",high\n"), /line 2: .*under snr, found "high"/],
    ["a short row", `\n\n${csv.slice(0, -20)}\n`, /line 43: .*cut short/],
    ["bare decimal commas", csv.replaceAll(".", ","), /line 2: .*Decimal commas/],
    ["an open quotation", csv.replace("\n2026", '\n"2026'), /line 2: .*quotation/],
    ["an unknown unit", csv.replace("range", "range (gates)"), /range \(gates\): expected a unit/],
    ["two dwells at one time", `${csv}${lines[0].replace(/12$/, "3")}\n`, /line 42: .*starts at line 2/],
    ["local time", oneRow("2026-03-15 12:30").replace("time", "time (local)"), /time-zone option/],
    ["no rows", `${head}\n`, /no rows/],
    ["a radiosonde", "height,u,v\n10,1,2\n", /finished winds/],
  ])("is refused for %s", async (_, text, message) => expect((await refusalOf(text)).message).toMatch(message));

  it.each(["json", "csv", "netcdf", "table"])(
    "is not our own moments as %s, whose flags would be lost",
    async (format) => {
      const document = momentsDocument(await estimateMoments(await readObservation(sample.spectraCsv())));
      expect((await refusalOf(await writeMoments(document, { format }))).message).toMatch(/result file.*moments/);
    },
  );
});

describe("times", () => {
  const timeOf = async (text, options?) => (await readObservation(text, options)).dwells[0].time;

  it.each([
    "2026-03-15 12:30",
    "2026-03-15T14:30:00+02:00",
    "2026-03-15 07:00:00.000 -0530",
    "2026/3/15 12:30:00 UTC",
    "15.03.2026 12:30:00",
    "15/03/2026 12:30",
    "3/15/2026 12:30:00 PM",
    "3/15/26 12:30",
    "15-Mar-26 12:30",
    "March 15th, 2026 at 12:30 p.m.",
    "Sun, 15 Mar 2026 12:30:00 GMT",
    "Sun Mar 15 12:30:00 2026",
    "2026年3月15日 12:30",
    "20260315123000",
    "20260315T1230Z",
    "20260315 12:30",
    "1773577800",
    "1773577800000",
  ])("may be spelt %s", async (time) => expect(await timeOf(oneRow(time))).toBe(TIME));

  it("start the day at 12 AM", async () =>
    expect(await timeOf(oneRow("3/15/2026 12:30 AM"))).toBe("2026-03-15T00:30:00Z"));

  it("may leave out midnight", async () => expect(await timeOf(oneRow("2026-03-15"))).toBe("2026-03-15T00:00:00Z"));

  it("are never guessed", async () => {
    const text = oneRow("01/02/2026 12:30");
    expect((await refusalOf(text)).message).toMatch(/line 2: .*2026-02-01 or 2026-01-02.*date-order/);
    expect(await timeOf(text, { dateOrder: "mdy" })).toBe("2026-01-02T12:30:00Z");
    expect(await timeOf(`${text}13/02/2026 12:30;0;90;100;1;5`)).toBe("2026-02-01T12:30:00Z");
    expect((await refusalOf(oneRow("15/03/26 12:30"))).message).toMatch(/ambiguous/);
  });

  it.each(["12:30:00", "2026-02-30 12:00", "43200", "61114.52", "2026-03-15 12:30 XYZ", "2026031512", ""])(
    "cannot be %j",
    async (time) => expect((await refusalOf(oneRow(time))).message).toMatch(/line 2: expected a date and time/),
  );
});

describe("decimal marks", () => {
  const rangeOf = async (text, options?) => (await readObservation(text, options)).dwells[0].ranges[0];

  it.each([
    ["1.234,5", 1234.5],
    ["1,234.5", 1234.5],
    ["1 234,5", 1234.5],
    ["1'234.5", 1234.5],
    ["1,2345E+03", 1234.5],
    ["0,125", 0.125],
  ])("show in %s", async (range, value) => expect(await rangeOf(oneRow(TIME, range))).toBe(value));

  it("are taken from the rest of the file, or asked for", async () => {
    const text = oneRow(TIME, "1.250");
    expect((await refusalOf(text)).message).toMatch(/"1.250" under range .*decimal-mark/);
    expect(await rangeOf(text, { decimalMark: "point" })).toBe(1.25);
    expect(await rangeOf(`${text}${TIME};0;90;1.500;0,5;5`)).toBe(1250);
    expect(await rangeOf(oneRow(TIME, "1.250", ","))).toBe(1.25);
  });
});

describe("a table of spectra", () => {
  const gates = BEAMS.flatMap((beam) =>
    sample.spectraOf(beam).map((bins, gate) => [[TIME, ...beam, sample.rangesOf(beam)[gate]], bins]),
  );
  const start = CSV_HEADER.slice(0, 4);
  const bins = Array.from({ length: BINS }, (_, bin) => bin);
  const long = (names, cells) =>
    csvOf(
      [...start, ...names],
      gates.flatMap(([gate, powers]) => powers.map((power, bin) => [...gate, ...cells(bin, power)])),
    );
  const frequency = 299_792_458 / sample.RADAR.wavelength;

  it.each([
    ["numbered columns", sample.spectraCsv()],
    [
      "columns of rising velocity",
      csvOf(
        [...start, ...bins.map((bin) => `${sample.binVelocity(bin)} m/s`).reverse()],
        gates.map(([gate, powers]) => [...gate, ...powers.toReversed()]),
      ),
    ],
    ["a row for each bin", long(["sample_interval", "bin", "power"], (bin, power) => [0.004, bin + 1, power])],
    [
      "a row for each velocity, in dB",
      long(["velocity", "power_dB"], (bin, power) => [sample.binVelocity(bin), 10 * Math.log10(power)]),
    ],
    [
      "a row for each frequency",
      long(["Doppler frequency (Hz)", "PSD"], (bin, power) => [(bin - 32) / (BINS * 0.004), power]),
    ],
  ])("may have %s", async (_, text) => {
    const { dwells } = await readObservation(text, { frequency });
    expectSample(dwells, "spectra");
    expect([dwells[0].zeroBin ?? 32, dwells[0].sampleInterval]).toEqual(sample.near([32, 0.004], 9));
  });

  it("must say what its bins are", async () => {
    const unlabelled = csvOf(
      [...start, ...bins.map((bin) => bin / 4 - 8)],
      gates.map((gate) => gate.flat()),
    );
    expect((await refusalOf(unlabelled)).message).toMatch(/m\/s or Hz/);
    expect((await refusalOf(long(["velocity", "power"], (bin, power) => [bin, power]))).message).toMatch(
      /frequency option/,
    );
    expect((await refusalOf(long(["bin", "power"], (bin, power) => [bin < 9 ? bin : bin + 1, power]))).message).toMatch(
      /evenly/,
    );
  });

  it("is not a table of moments that has a power too", async () => {
    expectSample((await readObservation(renamed(`${head},power`, (row) => [...row, 30]))).dwells, "velocities");
  });
});

describe("what a table says of itself", () => {
  const aboveSea = (more = "", cells = "") =>
    `time,azimuth,elevation,height (km a.s.l.),velocity${more}\n${TIME},0,30,1.5,1${cells}\n`;

  it("takes heights above sea level from the site's altitude", async () => {
    expect((await readObservation(aboveSea(",altitude", ",500"))).dwells[0].ranges[0]).toBeCloseTo(2000);
    expect((await readObservation(aboveSea(), { altitude: 1000 })).dwells[0].ranges[0]).toBeCloseTo(1000);
    await expect(readObservation(aboveSea())).rejects.toThrow(/above sea level: give the site's altitude/);
  });

  it.each([
    ["Time (UTC+8)", "2026-03-01 20:00:00"],
    ["time [GMT-05:30]", "3/1/2026 6:30 AM"],
    ["Time (UTC+8)", "2026-03-01T12:00:00Z"],
  ])("applies the offset in %s to %s", async (name, time) => {
    const { dwells } = await readObservation(`${name},az,el,range,vr\n${time},0,90,100,1\n`, { dateOrder: "mdy" });
    expect(dwells[0].time).toBe("2026-03-01T12:00:00Z");
  });

  it("refuses titles that disagree on the sign", async () => {
    await expect(readObservation(`positive away\npositive toward\n${csv}`)).rejects.toThrow(
      /disagrees on the sign.*line 1.*line 2.*positive-velocity/,
    );
  });

  it("applies a title's sign to bins named in m/s", async () => {
    const bins = [-4, -3, -2, -1, 0, 1, 2, 3];
    const table = `time,az,el,range,wavelength,${bins.map((bin) => `${bin} m/s`)}\n${TIME},0,90,100,1,1,2,3,4,5,6,7,8\n`;
    const [{ spectra, zeroBin }] = (await readObservation(`positive toward the radar\n${table}`)).dwells;
    expect([zeroBin, ...spectra.data]).toEqual([4, 1, 2, 3, 4, 5, 6, 7, 8]);
  });
});
