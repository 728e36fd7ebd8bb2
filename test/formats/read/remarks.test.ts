// A remark changes a number only if all of it is plain statements about the table's quantities.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readObservation, readReference } from "../../../src/mod.ts";
import { near, refusalOf } from "./samples.ts";

const BEAMS = "time,azimuth,elevation,range,velocity,snr\n2026-03-15 12:30,30,75,1200,-88,10\n";
const WINDS = "time,height,speed,direction\n2026-03-15 12:30,1200,10,270\n";
const DETECTIONS = "time,height,bragg_east,bragg_north,bragg_up,doppler\n2026-03-15 12:30,90000,-0.8,0,-1.1,5\n";

async function told(read, text, options = {}) {
  const warnings = [];
  return { ...(await read(text, { ...options, onWarning: (message) => warnings.push(message) })), warnings };
}
async function beam(text, options?) {
  const { dwells, warnings } = await told(readObservation, text, options);
  const [{ time, azimuth, elevation, ranges, velocities }] = dwells;
  return { time, azimuth, elevation, range: ranges[0], velocity: velocities.data[0], warnings };
}
async function wind(text, options?) {
  const { datum, profiles, warnings } = await told(readReference, text, options);
  return { datum, start: profiles[0].start, ...profiles[0].levels[0], warnings };
}
const close = (fields) =>
  Object.fromEntries(Object.entries(fields).map(([k, x]) => [k, typeof x === "number" ? expect.closeTo(x, 3) : x]));

describe("a plain statement", () => {
  it.each([
    ["Azimuth measured from the south", { azimuth: 210 }],
    ["azimuth: degrees counter-clockwise from east", { azimuth: 60 }],
    ["Azimuth in degrees clockwise from true north", { azimuth: 30 }],
    ["elevation is the angle from the zenith", { elevation: 15 }],
    ["Range in ft, velocity in cm/s, positive toward the radar", { range: 365.76, velocity: 0.88 }],
    ["missing values: -88, -77", { velocity: Number.NaN }],
  ])("%j holds for velocities", async (remark, expected) => {
    const read = await beam(`# ${remark}\n${BEAMS}`);
    const exact = Number.isNaN(expected.velocity) ? expected : close(expected);
    expect(read).toMatchObject({ ...exact, warnings: [] });
  });

  it.each([
    ["Wind speed in knots", { u: 5.1444 }],
    ["Wind speed in km h-1", { u: 2.7778 }],
    ["Wind: speed (kt), direction (deg)", { u: 5.1444 }],
    ["Winds are in mph.", { u: 4.4704 }],
    ["Units: knots", { u: 5.1444 }],
    ["Heights in feet MSL", { height: 365.76, datum: "sea-level" }],
    ["Vertical datum: MSL", { datum: "sea-level" }],
    ["Wind direction is the direction toward which the wind blows", { u: -10 }],
    ["Direction: meteorological (from)", { u: 10 }],
    ["Heights in km; times in CET", { height: 1.2e6, start: "2026-03-15T11:30:00Z" }],
  ])("%j holds for references", async (remark, expected) =>
    expect(await wind(`# ${remark}\n${WINDS}`)).toMatchObject({ ...close(expected), warnings: [] }),
  );

  it("may be about two columns, or stand beside one about a column that is not read", async () => {
    const table = "# u and v in knots, temperature in K\nheight,u,v,temperature\n100,10,20,280\n";
    expect(await wind(table)).toMatchObject(close({ u: 5.1444, v: 10.2889 }));
  });

  it("holds under the table as well as above it", async () =>
    expect((await beam(`${BEAMS}# velocity in cm/s\n`)).velocity).toBeCloseTo(-0.88, 9));

  it("reverses the Doppler shifts of detections", async () => {
    const [plain, reversed] = await Promise.all(
      ["", "Doppler is positive away from the radar\n"].map((x) => beam(x + DETECTIONS)),
    );
    // The shift is 5 Hz toward the radar, on a Bragg vector of 1.36 rad/m.
    const speed = (2 * Math.PI * 5) / Math.hypot(0.8, 1.1);
    expect([plain.velocity, reversed.velocity]).toEqual(near([-speed, speed]));
  });
});

describe("any other remark", () => {
  it.each([
    ["Gates are listed in km where the mode is high", /assume option, as to "range in km"/],
    ["velocity is the Doppler shift in Hz", /assume option, as to "velocity in Hz"/],
    ["Azimuths are relative to the ship's heading", /assume option, as to "azimuth from south"/],
    ["The angle of each beam is counted off the vertical", /"elevation from the zenith"/],
    ["Velocity sign convention: meteorological", /positive-velocity option/],
    ["Geschwindigkeit positiv zum Radar hin", /positive-velocity option/],
    ["Positive is not toward the radar", /positive-velocity option/],
    ["The logger's clock runs on CEST in summer", /time-zone option/],
    ["Where there is no data, the logger writes -88", /"missing value -888"/],
  ])("such as %j changes nothing, and is quoted with the option", async (remark, advice) => {
    const { warnings, ...numbers } = await beam(`# ${remark}\n${BEAMS}`);
    expect(await beam(BEAMS)).toEqual({ ...numbers, warnings: [] });
    expect(warnings).toEqual([expect.stringContaining(`line 1 "${remark}"`)]);
    expect(warnings[0]).toMatch(advice);
  });

  it.each([
    "Site is 5 km north of the town",
    "Station height: 300 m above sea level",
    "915 MHz profiler, times in UTC",
  ])("such as %j, which bears on nothing, gets no warning", async (remark) =>
    expect((await wind(`# ${remark}\n${WINDS}`)).warnings).toEqual([]),
  );

  it("changes nothing in the attributes of a file either", async () => {
    const dwells = [{ time: "2026-03-15T12:30:00Z", azimuth: 0, elevation: 90, ranges: [100], velocities: [1.5] }];
    const read = await beam(JSON.stringify({ comment: "The offset of the mast is positive toward the radar", dwells }));
    expect(read).toMatchObject({
      velocity: 1.5,
      warnings: [expect.stringMatching(/^comment "The offset.*positive-velocity/)],
    });
  });

  const SUBJECTS = [
    "Visibility",
    "Cloud base",
    "Surface wind",
    "Station height",
    "Mast",
    "Ship speed",
    "Gust",
    "w",
    "Sunrise",
    "Balloon drift",
    "Rain fall speed",
    "Distance to the airport",
  ];
  const LINKS = [" in ", ": ", " is ", " (", " = ", ", ", "; "];
  const WORDS = [
    "km",
    "knots",
    "ft MSL",
    "cm/s",
    "radians",
    "dB",
    "Hz",
    "positive toward the radar",
    "negative away",
    "toward east",
    "from the zenith",
    "from south",
    "above sea level",
    "CET",
    "UTC+8",
    "local time",
    "missing: -88",
    "25 km",
    "speed in knots",
    "height in km",
  ];
  const remarks = fc.array(
    fc
      .tuple(...[["", "# "], SUBJECTS, LINKS, WORDS].map((list) => fc.constantFrom(...list)))
      .map((parts) => parts.join("")),
    { minLength: 1, maxLength: 4 },
  );

  it.each([
    ["velocities", beam, BEAMS],
    ["detections", beam, DETECTIONS],
    ["a reference", wind, WINDS],
  ])("on something else never changes the numbers of %s", async (_, read, table) => {
    const plain = await read(table);
    const check = async (lines, isBelow) => {
      const text = isBelow ? `${table}# ${lines.join("\n# ")}\n` : `${lines.join("\n")}\n${table}`;
      expect({ ...(await read(text)), warnings: [] }).toEqual(plain);
    };
    await fc.assert(fc.asyncProperty(remarks, fc.boolean(), check), { seed: 21, numRuns: 300 });
  });
});

describe("the assume option", () => {
  it("settles a remark, and replaces what the table says", async () => {
    const text = `# velocity is the Doppler shift in Hz\n${BEAMS.replace("range", "range (km)")}`;
    // 88 Hz away from a radar of 1 m is 44 m/s.
    const options = { assume: "velocity in Hz, range in m", frequency: 299_792_458 };
    expect(await beam(text, options)).toMatchObject({ ...close({ velocity: 44, range: 1200 }), warnings: [] });
    expect(await wind(WINDS, { assume: "direction toward" })).toMatchObject(close({ u: -10 }));
  });

  it("is refused if it is not plain, or is about a column that the table lacks", async () => {
    for (const assume of ["range in furlongs", "height in km"])
      expect(await refusalOf(BEAMS, { assume })).toMatchObject({ code: "invalid-option", field: "assume" });
  });
});

describe("a word in a column's name", () => {
  it.each([
    ["snr", "snr_raw", /"snr_raw" was passed over/],
    ["snr", "snr (x10)", /"x10" in the column/],
    ["range", "range (m MSL)", /"m MSL" in the column/],
  ])("is not dropped in silence where %s is called %s", async (name, spelt, warning) =>
    expect((await beam(BEAMS.replace(name, spelt))).warnings).toEqual([expect.stringMatching(warning)]),
  );

  it("is refused where it may turn a beam", async () =>
    expect((await refusalOf(BEAMS.replace("elevation", "elevation (positive down)"))).message).toMatch(
      /positive down/,
    ));

  it("need not be known for a column of times", async () => {
    const read = await wind(WINDS.replace("time", "Zeitstempel"));
    expect(read).toMatchObject({
      start: "2026-03-15T12:30:00Z",
      warnings: [expect.stringMatching(/taken as the time/)],
    });
    const two = "from,until,height,u,v\n2026-03-15 12:00,2026-03-15 12:30,100,1,2\n";
    await expect(readReference(two)).rejects.toThrow(/"from" and "until" may each be the time/);
  });
});
