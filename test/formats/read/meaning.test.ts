// What a file says of its signs, zones, scales, units and fills in plain words is honoured, or the file is refused.
import { readFileSync } from "node:fs";
import { minifySync, transformSync } from "rolldown/utils";
import { describe, expect, it } from "vitest";
import { readFiles } from "../../../src/formats/read/read.ts";
import { readObservation } from "../../../src/mod.ts";
import { isSameSite, majoritySite } from "../../../src/observation/site.ts";
import * as sample from "./samples.ts";

const { near, refusalOf, TIME, valuesOf, withWarnings } = sample;
const table = ({ title = "", time = "time", velocity = "velocity", at = TIME, value = "1.5" }) =>
  `${title}\n"${time}",az,el,range,"${velocity}"\n"${at}",0,90,100,${value}\n`;
const first = async (input, options?) => (await readObservation(input, options)).dwells[0];
const velocityOf = async (input, options?) => (await first(input, options)).velocities.data[0];
const json = (dwell, more = {}) =>
  JSON.stringify({ ...more, dwells: [{ time: TIME, azimuth: 0, elevation: 90, ranges: [100], ...dwell }] });

describe("the sign", () => {
  it.each([
    ["Velocity (m/s, - toward)", 1],
    ["Velocity (m/s, + toward)", -1],
    ["velocity (negative toward)", 1],
    ["velocity (negative away)", -1],
    ["Vr [m/s] (+ve towards the radar)", -1],
    ["Vr (m/s; >0 approaching)", -1],
    ["vel (toward = -)", 1],
    ["vel (+ away, - toward)", 1],
    ["vel (-away/+toward)", -1],
    ["velocity_toward_radar", -1],
    ["radial_velocity_positive_towards", -1],
    ["velocity (positive down)", -1],
    ["velocity (m/s, positive upward)", 1],
    ["velocity (inbound negative)", 1],
  ])("of the column %s is %d", async (velocity, sign) =>
    expect(await velocityOf(table({ velocity }))).toBe(1.5 * sign),
  );

  it.each([
    ["# Velocity sign: + toward the radar", -1],
    ["Velocity sign: \u2212 toward the radar,,,,", 1],
    ["Radial velocities are toward the lidar", -1],
    ["Sign convention: (+) = towards, (-) = away", -1],
    ["+/- is toward/away", -1],
    ["Azimuth positive clockwise, velocity negative away from the antenna", -1],
    ["Velocity range +/- 20 m/s; positive values indicate motion toward the instrument", -1],
    ["Doppler velocity is positive downward", -1],
    ["Vertical velocity w is positive down", 1],
    ["The mast stands 30 m away, toward the road", 1],
    ["Velocity relative to the radar", 1],
  ])("under %j is %d", async (title, sign) => expect(await velocityOf(table({ title }))).toBe(1.5 * sign));

  it("may be stated under the table, in a row of units, or in JSON", async () => {
    expect(await velocityOf(`${table({})}# positive toward the radar\n`)).toBe(-1.5);
    expect(await velocityOf(`time,az,el,range,vr\n,deg,deg,m,cm/s toward\n${TIME},0,90,100,150\n`)).toBe(-1.5);
    expect(await velocityOf(json({ velocities: [1.5] }, { comment: "Positive is toward the radar." }))).toBe(-1.5);
  });

  it("may be a field named for the velocity", async () =>
    expect(await velocityOf(json({ velocities: [1.5] }, { velocity_convention: "toward" }))).toBe(-1.5));

  it.each([
    { title: "Velocity - toward the radar" },
    { title: "positive toward", velocity: "velocity (positive away)" },
  ])("is asked for, and settled by the option, with %j", async (parts) => {
    expect((await refusalOf(table(parts))).message).toMatch(/sign.*positive-velocity option/);
    expect(await velocityOf(table(parts), { positiveVelocity: "toward" })).toBe(-1.5);
  });

  it("comes with its evidence", async () => {
    const { decisions } = await readFiles(table({ title: "positive toward" }));
    expect(decisions).toEqual([
      { about: "sign", taken: "positive toward the radar", evidence: 'line 1 "positive toward"' },
    ]);
  });
});

describe("the time", () => {
  const timeOf = async (input, options?) => (await first(input, options)).time;

  it.each([
    { time: "Time (MST)", at: "2026-03-15 05:30" },
    { time: "time_CET", at: "2026-03-15 13:30" },
    { time: "Time (America/New_York)", at: "2026-03-15 08:30" },
    { time: "Local time", title: "Time zone: UTC+5.5", at: "2026-03-15 18:00" },
    { time: "Time (CST)", title: "CST is UTC+8", at: "2026-03-15 20:30" },
    { title: "# Times are UTC+2", at: "2026-03-15 14:30" },
    { title: "# timezone = -03:00", at: "2026-03-15 09:30" },
    { title: "Profiler export, all times CEST", at: "2026-03-15 14:30" },
    { title: "Lindenberg profiler, CET", at: "2026-03-15 13:30" },
    { title: "# TZ=cet", at: "2026-03-15 13:30" },
    { title: "# utc_offset: 2", at: "2026-03-15 14:30" },
    { title: "Times are 6 hours behind UTC", at: "2026-03-15 06:30" },
    { title: "Qinzhou MST", at: "2026-03-15 12:30" },
    { title: "All times in JST", at: "2026-03-15 21:30" },
    { title: "MST radar, time series", at: "2026-03-15 12:30" },
    { title: "Export time: 2026-04-01 09:00 CEST", at: "2026-03-15 12:30" },
    { title: "Times are local", at: "2026-03-15 14:30+02:00" },
    { at: "2026-03-15 14:30:00 CEST" },
    { at: "Sun Mar 15 13:30:00 CET 2026" },
    { at: "20260315T133000+0100" },
    { at: "46096.520833333336" },
    { at: "46096,52083" },
    { at: "1773577800000000000" },
    { time: "MJD", at: "61114.5208333" },
    { time: "time (minutes since 2026-03-15 12:00)", at: "30" },
  ])("is read from %j", async (parts) => expect(await timeOf(table(parts))).toBe(TIME));

  it.each([
    ["year,month,day,hour,min,sec", "2026,3,15,12,30,0"],
    ["YYYY,MM,DD,hh,mm", "2026,03,15,12,30"],
    ["year,doy,hour", "2026,74,12.5"],
    ["date,time", "46096,0.520833333333"],
    ["time,time zone", "2026-03-15 13:30,CET"],
  ])("is put together from %s", async (names, cells) =>
    expect(await timeOf(`${names},az,el,range,vr\n${cells},0,90,100,1\n`)).toBe(TIME),
  );

  it.each([
    { time: "Time (CST)" },
    { time: "time_local" },
    { title: "Local time" },
    { at: "2026-03-15 20:30 CST" },
    { time: "Time (UTC)", title: "Times are UTC+8" },
  ])("is asked for, and settled by the option, with %j", async (parts) => {
    const text = table({ at: "2026-03-15 20:30", ...parts });
    expect((await refusalOf(text)).message).toMatch(/time-zone option/);
    expect(await timeOf(text, { timeZone: "Asia/Shanghai" })).toBe(TIME);
  });

  it("follows summer time, and the file's order in the hour that comes twice", async () => {
    const rows = ["01:50", "02:40", "02:10", "03:00"].map((clock) => `2026-10-25 ${clock},0,90,100,1\n`);
    const { dwells, warnings } = await withWarnings(`time,az,el,range,vr\n${rows.join("")}`, {
      timeZone: "Europe/Berlin",
    });
    expect(dwells.map(({ time }) => time.slice(11, 16))).toEqual(["23:50", "00:40", "01:10", "02:00"]);
    expect(warnings).toEqual([expect.stringMatching(/comes twice/)]);
    expect((await refusalOf(table({ at: "2026-03-29 02:30" }), { timeZone: "Europe/Berlin" })).message).toMatch(
      /skipped/,
    );
  });

  it("takes the option in JSON too, unless a time has its own zone", async () => {
    expect(await timeOf(json({ time: "2026-03-15T14:30:00", velocities: [1] }), { timeZone: "+2" })).toBe(TIME);
    const { dwells, warnings } = await withWarnings(json({ velocities: [1] }), { timeZone: "+2" });
    expect([dwells[0].time, warnings]).toEqual([TIME, [expect.stringMatching(/no effect/)]]);
    expect((await refusalOf(table({}), { timeZone: "IST" })).code).toBe("invalid-option");
  });

  it("is not a day number where it counts the seconds of a day", async () =>
    expect((await refusalOf("time,az,el,range,vr\n43200.5,0,90,100,1\n43230.5,0,90,100,1\n")).message).toMatch(
      /expected a date/,
    ));
});

describe("units and scales", () => {
  const bins = [0, 1, 2, 3, 4, 5, 6, 7];
  const spectra = (title, name = "power") =>
    `${title}\ntime,az,el,range,wavelength,sample_interval,bin,${name}\n${bins.map((bin) => `${TIME},0,90,100,0.3,0.005,${bin},20\n`).join("")}`;

  it.each([
    { velocity: "velocity (mm/s)", value: "1500" },
    { title: "Velocities are in cm/s, range in m", value: "150" },
    { title: "Units: velocity [km/h]", value: "5.4" },
    { title: "Nyquist velocity in cm/s is unknown" },
  ])("are read from %j", async (parts) => expect(await velocityOf(table(parts))).toBeCloseTo(1.5, 9));

  it("must agree between a title and a name", async () =>
    expect((await refusalOf(table({ title: "velocity in cm/s", velocity: "velocity (m/s)" }))).message).toMatch(
      /line 1.*cm\/s/,
    ));

  it.each([
    ["", "power (arbitrary dB)", 100],
    ["", "power (10*log10)", 100],
    ["Power is in dBm", "power", 100],
    ["Spectra are linear; the threshold is 3 dB", "power", 20],
  ])("of spectra under %j and %s give %d", async (title, name, power) =>
    expect((await first(spectra(title, name))).spectra.data[0]).toBeCloseTo(power, 9),
  );

  it("of spectra are asked for if they are some other logarithm", async () => {
    expect((await refusalOf(spectra("", "power (0.1 dB)"))).message).toMatch(/multiple of dB/);
    expect((await refusalOf(spectra("", "power (log)"))).message).toMatch(/power-scale option/);
    expect((await first(spectra("", "power (log)"), { powerScale: "db" })).spectra.data[0]).toBeCloseTo(100, 9);
  });

  it("are not passed over in JSON", async () => {
    const radar = { wavelength: 0.3, sampleInterval: 0.005, spectra: [bins] };
    expect((await refusalOf(json({ ...radar, units: "dB" }))).message).toMatch(/said to be in dB/);
    expect((await refusalOf(json({ velocities: [1] }, { units: { ranges: "km" } }))).message).toMatch(
      /ranges: is said to be in km/,
    );
  });

  it("are doubted where they are absurd", async () => {
    const slow = json({ wavelength: 0.3, sampleInterval: 5, spectra: [bins] });
    expect((await refusalOf(slow)).message).toMatch(/Nyquist velocity of 0.015 m\/s.*sample-interval option/);
    expect((await first(slow, { sampleInterval: 0.005 })).sampleInterval).toBe(0.005);
    expect((await first(slow, { nyquistVelocity: 15 })).sampleInterval).toBeCloseTo(0.005, 9);
    const { warnings } = await withWarnings(json({ ranges: [0.3, 0.6], velocities: [1, 2] }));
    expect(warnings).toEqual([expect.stringMatching(/look like kilometres/)]);
  });

  it.each(["missing value: -888", "-888 = no data", "Missing data are marked -888."])(
    "leave out the fill in %j",
    async (title) => expect(await velocityOf(table({ title, value: "-888" }))).toBeNaN(),
  );
});

it.each([
  [`time,az,el,range,vr,Nyquist (m/s)\n${TIME},0,90,100,1,12.5\n`, {}],
  [table({ title: "Nyquist velocity: \u00b112.5 m/s" }), {}],
  [json({ velocities: [1], nyquist_velocity: 12.5 }), {}],
  [json({ velocities: [1], nyquistVelocity: 8 }), { nyquistVelocity: 12.5 }],
])("reads the Nyquist velocity of %j with %j", async (text, options) =>
  expect((await first(text, options)).nyquistVelocity).toBe(12.5),
);

it("counts a dwell once that stands twice in a file, and says so", async () => {
  const { dwells } = sample.velocityObservation();
  const read = await withWarnings(JSON.stringify({ dwells: [...dwells, ...dwells] }));
  sample.expectSample(read.dwells, "velocities");
  expect(read.warnings).toEqual([expect.stringMatching(/5 of its 10 dwells repeat/)]);
});

describe("a column that states a unit or a sign", () => {
  const stating = (name, ...cells) =>
    `time,az,el,range,velocity,${name}\n${cells.map((cell, i) => `${TIME},0,90,${100 * (i + 1)},150,${cell}\n`).join("")}`;

  it.each([
    ["velocity_unit", "cm/s", 1.5],
    ["units", "cm/s", 1.5],
    ["positive", "toward", -150],
    ["sign_convention", "positive away", 150],
  ])("is honoured as %s with %s", async (name, cell, velocity) =>
    expect(await velocityOf(stating(name, cell, cell))).toBeCloseTo(velocity, 9),
  );

  it.each([
    ["velocity_unit", "cm/s", "m/s"],
    ["positive", "toward", "away"],
  ])("is refused where %s changes", async (name, ...cells) =>
    expect((await refusalOf(stating(name, ...cells))).message).toMatch(/line 3.*one convention/i),
  );
});

describe("a growing table", () => {
  const start = `time,az,el,range,vr\n${TIME},0,90,100,-1.25\n${TIME},0,90,200,3.5\n`;
  const last = `${TIME},0,90,300,-12.75`;

  it("loses its unfinished last line, wherever that stops", async () => {
    for (let end = 1; end < last.length; end++) {
      const { dwells, warnings } = await withWarnings(start + last.slice(0, end));
      expect([end, valuesOf(dwells[0].velocities), warnings]).toEqual([
        end,
        [-1.25, 3.5],
        [expect.stringMatching(/line 4 was left out/)],
      ]);
    }
  });

  it("keeps a whole last line that has no line break", async () => {
    const { dwells, warnings } = await withWarnings(start + last);
    expect([valuesOf(dwells[0].velocities), warnings]).toEqual([[-1.25, 3.5, -12.75], []]);
  });
});

describe("the site", () => {
  const fixes = [0, 1, 2].map((i) => ({ name: "Hill", latitude: 37 + 1e-5 * i, longitude: -98 }));
  const stray = { name: "Other", latitude: 50, longitude: 8 };

  it("is that of most files, though its position wanders and a stray comes first", async () => {
    expect([majoritySite([{}, stray, ...fixes]), isSameSite(fixes[0], fixes[2])]).toEqual([fixes[0], true]);
    const files = [stray, ...fixes].map((site, i) => ({
      name: `${i}.json`,
      bytes: json({ velocities: [i] }, { site }),
    }));
    expect((await refusalOf(files)).message).toMatch(/^0.json: site: "Other"/);
    expect((await readObservation(files.slice(1))).dwells).toHaveLength(3);
  });

  it("may wander from row to row of a table", async () => {
    const rows = fixes.map(({ latitude }, i) => `${TIME},0,90,${100 + 50 * i},1,${latitude}\n`);
    expect((await readObservation(`time,az,el,range,vr,lat\n${rows.join("")}`)).site).toEqual({ latitude: 37 });
  });

  it("has a warning on a longitude whose sign cannot be known, until the option settles it", async () => {
    const old = sample.pslBlock({ revision: "4.1" });
    expect((await withWarnings(old)).warnings).toEqual([expect.stringMatching(/116.5°W.*longitude option/)]);
    expect((await withWarnings(old, { longitude: 116.5 })).warnings).toEqual([]);
    expect((await withWarnings(sample.pslBlock())).warnings).toEqual([]);
  });
});

it("turns flat places with the beams, and leaves those on WGS84", async () => {
  const flat = json({
    ranges: [900],
    velocities: [1],
    transmitter: { east: 0, north: 50 },
    receiver: { east: 600, north: 0, up: 5 },
  });
  const { transmitter, receiver } = await first(flat, { azimuthOffset: 30 });
  expect([transmitter.east, transmitter.north, receiver.east, receiver.north, receiver.up]).toEqual(
    near([25, 43.3, 519.6, -300, 5], 1),
  );
  const place = { latitude: 40.251, longitude: 116.5, altitude: 33 };
  const geodetic = json({ ranges: [900], velocities: [1], receiver: place }, { site: sample.SITE });
  expect(await first(geodetic, { azimuthOffset: 30 })).toMatchObject({ azimuth: 30, receiver: place });
});

it.each([
  ["AR2V0006.123\0\0\0\x01", /NEXRAD/],
  ["FORMAT-1\n2026-03-15 12:30:00 0\nMFAS\n", /Scintec sodar/],
  ["PAR1\x15\x04", /Parquet/],
])("names a file that starts with %j as what it is", async (start, message) =>
  expect((await refusalOf(Buffer.from(start, "latin1"))).message).toMatch(message),
);

it.each(["detect.ts", "units.ts"])(
  "keeps the signatures in %s in ASCII when minified, for pages that state no charset",
  (name) => {
    const source = readFileSync(new URL(`../../../src/formats/read/${name}`, import.meta.url), "utf8");
    expect(minifySync("reader.js", transformSync("reader.ts", source).code).code).toMatch(/^\p{ASCII}+$/u);
  },
);
