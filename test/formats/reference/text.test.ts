import fc from "fast-check";
import { gzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { BraggwindError, readReference, writeProfiles } from "../../../src/mod.ts";
import { heightOffset } from "../../../src/profile/reference.ts";
import { released } from "../../released/files.ts";
import { profiles } from "../write/fixtures.ts";
import { IGRA_ROWS, igra, PSL, wyoming } from "./samples.ts";

const KNOT = 0.514444;
const utf8 = (text) => new TextEncoder().encode(text);
const near = (...rows) =>
  rows.map(([height, u, v]) => [expect.closeTo(height, -0.3), expect.closeTo(u, 3), expect.closeTo(v, 3)]);
const rowsOf = ({ levels }) => levels.map(({ height, u, v }) => [height, u, v]);
const first = async (text, options) => (await readReference(text, options)).profiles[0];

describe("CSV", () => {
  test("without a time is one profile for all times, in plain data", async () => {
    expect(await readReference("height,u,v\n200,3,-4\n100,1,2\n300,,\n400,-9999,-9999\n")).toStrictEqual({
      datum: "site",
      profiles: [
        {
          start: null,
          end: null,
          isSounding: true,
          levels: [
            { height: 100, u: 1, v: 2 },
            { height: 200, u: 3, v: -4 },
          ],
        },
      ],
    });
  });

  test.each([
    ["speed and direction", "height,speed,direction\n1500,10,270\n"],
    ["units in the names", "Height (km),Wind Speed [km/h],wind_direction_deg\n1.5,36,270\n"],
    ["a row of units", "z,ws,wd\nkm,knots,deg\n1.5,19.4384,270\n"],
    ["units in a title", "Heights in km, speeds in knots\nheight,speed,dir\n1.5,19.4384,270\n"],
    ["a column of units", "height,speed,direction,units\n1500,19.4384,270,knots\n"],
    ["a column of the speed's units", "height,speed,direction,speed_unit\n1500,19.4384,270,kt\n"],
    ["decimal commas", "Höhe der Station: 5 m\nheight;u;v\n1500;10,0;0,0\n"],
    ["spaces", "# height u v\n  1500   10.0  0\n"],
    ["a direction toward", "height,speed,direction (toward)\n1500,10,90\n"],
    ["a title that says toward", "# direction: where the wind blows to\nheight,speed,direction\n1500,10,90\n"],
  ])("is read with %s", async (_, text) => {
    expect(rowsOf(await first(text))).toEqual(near([1500, 10, 0]));
  });

  test.each([
    ["height", "site"],
    ["altitude", "sea-level"],
    ["height (m MSL)", "sea-level"],
    ["height_asl", "sea-level"],
    ["Altitude (m AGL)", "site"],
    ["Heights are above mean sea level\nheight", "sea-level"],
    ["Site altitude: 50 m\nheight", "site"],
  ])("%j counts from %s", async (name, datum) => {
    expect((await readReference(`${name},u,v\n100,1,2\n`)).datum).toBe(datum);
  });

  test("an option replaces the datum", async () => {
    expect((await readReference("height,u,v\n100,1,2\n", { referenceDatum: "sea-level" })).datum).toBe("sea-level");
  });

  test("gives a profile for each time, in the zone that is stated", async () => {
    const rows =
      "2026-03-01 13:00,100,1,0\n2026-03-01 13:00,200,2,0\n2026-03-01 12:00,100,3,0\n2026-03-01 12:00,200,4,0\n";
    for (const head of ["time (UTC+2),height,u,v\n", "Times in UTC+2\ntime,height,u,v\n"]) {
      const { profiles } = await readReference(head + rows);
      expect(profiles.map(({ start, end, levels }) => [start, end, levels[1].u])).toEqual([
        ["2026-03-01T10:00:00Z", "2026-03-01T10:00:00Z", 4],
        ["2026-03-01T11:00:00Z", "2026-03-01T11:00:00Z", 2],
      ]);
    }
  });

  test("takes the zone from an option, and the time from several columns", async () => {
    const { start } = await first("yyyy,mm,dd,hh,z,ff,dir\n2026,7,1,14,100,5,90\n", { timeZone: "Europe/Berlin" });
    expect(start).toBe("2026-07-01T12:00:00Z");
    expect(rowsOf(await first("z,ff,dd\n100,5,90\n"))).toEqual(near([100, -5, 0]));
  });

  test("loses a last line that is cut, with a warning", async () => {
    const warnings = [];
    const { levels } = await first("height,u,v\n100,1.25,12.25\n200,1.25,1", {
      onWarning: (text) => warnings.push(text),
    });
    expect([levels.length, warnings]).toEqual([1, [expect.stringContaining("line 3")]]);
  });

  test.each([
    ["direction", [3.1, 3.3, 4.7], 1],
    ["direction", [3.1, 3.3, 12], 0],
    ["direction (deg)", [3.1, 3.3, 4.7], 0],
  ])("with a %s of %j gets %i warnings of radians", async (name, directions, count) => {
    const warnings = [];
    const rows = directions.map((direction, i) => `${100 * (i + 1)},5,${direction}\n`).join("");
    await first(`height,speed,${name}\n${rows}`, { onWarning: (text) => warnings.push(text) });
    expect(warnings).toEqual(Array(count).fill(expect.stringContaining("radians")));
  });

  test("from Wyoming is a flight, which ends where the balloon bursts", async () => {
    const rows = [100, 110, 120, 130, 125].map(
      (height, i) => `2026-03-01 11:02:0${2 * i},10,45,1000,${height},5,360,4`,
    );
    const head =
      "time,longitude,latitude,pressure_hPa,geopotential height_m,temperature_C,wind direction_degree,wind speed_m/s";
    const { datum, profiles } = await readReference(["<PRE>", head, ...rows, "</PRE>"].join("\n"));
    expect(datum).toBe("sea-level");
    expect(profiles).toMatchObject([{ start: "2026-03-01T11:02:00Z", end: "2026-03-01T11:02:06Z", isSounding: true }]);
    expect(profiles[0].levels.map(({ seconds, v }) => [seconds, v])).toEqual(
      [0, 2, 4, 6].map((seconds) => [seconds, -4]),
    );
  });

  test.each([
    ["height,u,v\n100,1,2\n200,1\n", /line 3: expected 3 cells/],
    ["height,u,v\n100,fast,2\n", /line 2: expected a number/],
    ["height,u (furlongs),v\n100,1,2\n", /furlongs/],
    ["time,height,u,v\n01/02/2026 12:00,100,1,2\n", /date-order/],
    ["Times are local time\ntime,height,u,v\n2026-03-01 12:00,100,1,2\n", /UTC|time-zone/],
    ["station,height,u,v\nA,100,1,2\nB,100,5,5\n", /one station/],
    ["height,u,v\n100,,\n", /holds no wind/],
    ["time,azimuth,elevation,range,velocity\n", /no known file of winds/],
  ])("%j is refused", async (text, message) => {
    await expect(readReference(text)).rejects.toThrow(message);
  });
});

describe("Wyoming's text", () => {
  const OLD = wyoming("00001 ZZZZ Nowhere Observations at 12Z 01 Mar 2026");

  test("is in knots, with blank cells, and its geopotential heights become geometric", async () => {
    const { datum, profiles } = await readReference(OLD);
    expect([datum, profiles.length, profiles[0].start]).toEqual(["sea-level", 1, "2026-03-01T12:00:00Z"]);
    // At the equator, gravity is 0.27% under the standard, and 0.31% less again on average up to 20 km.
    expect(rowsOf(profiles[0])).toEqual(near([300.8, 10 * KNOT, 0], [1002.8, 0, 20 * KNOT], [20117, -30 * KNOT, 0]));
  });

  test("may hold many soundings, in m/s, and without its markup", async () => {
    const text = OLD + wyoming("Observations for Station 1 at 00 UTC 02 Mar 2026", "SPED", "m/s");
    const { profiles } = await readReference(text.replace(/<.*?>/g, ""));
    expect(profiles.map(({ start, levels }) => [start, levels[0].u])).toEqual([
      ["2026-03-01T12:00:00Z", expect.closeTo(10 * KNOT, 3)],
      ["2026-03-02T00:00:00Z", 10],
    ]);
  });

  test("may be copied from the page, with no-break spaces", async () => {
    expect(await readReference(OLD.replaceAll("  ", "\u00a0\u00a0"))).toEqual(await readReference(OLD));
  });

  test("a cut row is left out at the end of the file, and refused within it", async () => {
    const [cut, warnings] = [OLD.slice(0, OLD.indexOf("0  490.0")), []];
    await readReference(cut, { onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringMatching(/line 11 was left out/)]);
    await expect(readReference(`${cut}\n`)).rejects.toThrow(/line 11: .* cut short/);
  });
});

describe("IGRA 2", () => {
  const TEXT = igra("2026 03 01", "00", "2315", IGRA_ROWS);

  test("has its release on the day before, and heights from pressure where it gives none", async () => {
    const sounding = await first(TEXT);
    expect(sounding).toMatchObject({ start: "2026-02-28T23:15:00Z", end: "2026-02-28T23:20:00Z" });
    // 900 hPa is half way from 1000 to 810 hPa in the logarithm.
    expect(rowsOf(sounding)).toEqual(near([100, 5, 0], [1000, 0, 10], [1900.6, -15, 0]));
    expect(sounding.levels.map(({ seconds }) => seconds)).toEqual([0, 90, 300]);
  });

  test("rises at 5 m/s without elapsed times, and stands at its nominal hour without a release", async () => {
    const untimed = IGRA_ROWS.map(([, ...rest]) => [-9999, ...rest]);
    const text = igra("2026 03 01", "12", "1100", untimed) + igra("2026 03 02", "12", "9999", untimed);
    expect((await readReference(text)).profiles).toMatchObject([
      { start: "2026-03-01T11:00:00Z", end: expect.stringMatching(/^2026-03-01T11:06:00/) },
      { start: "2026-03-02T12:00:00Z", end: "2026-03-02T12:00:00Z" },
    ]);
  });

  test("loses only its last sounding if it ends on that one's header", async () => {
    const warnings = [];
    const [header] = igra("2026 03 02", "00", "2315", IGRA_ROWS).split("\n");
    const { profiles } = await readReference(`${TEXT}${header}\n`, { onWarning: (message) => warnings.push(message) });
    expect(profiles.map(({ start }) => start)).toEqual(["2026-02-28T23:15:00Z"]);
    expect(warnings).toEqual([expect.stringMatching(/ends within the block at line 6/)]);
  });

  test("is read out of ZIP and gzip", async () => {
    const plain = await readReference(TEXT);
    expect(await readReference(zipSync({ "data.txt": utf8(TEXT) }))).toEqual(plain);
    expect(await readReference(gzipSync(utf8(TEXT)))).toEqual(plain);
  });

  test("a sounding that lacks levels is refused, with its file's name", async () => {
    const bytes = TEXT.split("\n").slice(0, 3).join("\n");
    await expect(readReference({ name: "a.txt", bytes })).rejects.toThrow(
      /^a.txt: line 3: .*cut short: expected 4 levels/,
    );
  });
});

test("a PSL file gives the vendor's winds that passed its own checks", async () => {
  const { datum, altitude, profiles } = await readReference(PSL);
  expect([datum, altitude]).toEqual(["site", 1500]);
  expect(profiles).toMatchObject([{ start: "2026-03-01T12:00:00Z", end: "2026-03-01T12:30:00Z", mode: "708ns-50us" }]);
  expect(rowsOf(profiles[0])).toEqual(near([150, 5, 0], [450, 0, 8]));
});

test.each(["json", "netcdf", "csv"])("our own profiles in %s give their good levels, with errors", async (format) => {
  const profile = await first(await writeProfiles(profiles(), { format }));
  expect(profile).toMatchObject({ start: "2026-03-01T12:00:00Z", end: "2026-03-01T12:29:52.500Z" });
  expect(profile.levels).toEqual([
    { height: 150, u: 5.13, v: -8.27, uError: 0.3, vError: 0.4 },
    { height: 600, u: 0, v: -4, uError: 0.3, vError: 0.4 },
  ]);
});

test("the truth of a simulation is a reference", async () => {
  const [stored] = JSON.parse(released("truth.json")).profiles;
  expect(rowsOf(await first(released("truth.json")))).toEqual(rowsOf(stored));
});

test("files on different datums are joined at sea level, or refused where that is not known", async () => {
  const joined = await readReference([PSL, "time,altitude,u,v\n2026-03-02 00:00,1700,1,1\n"]);
  expect(joined.datum).toBe("sea-level");
  expect(joined.profiles.map(({ levels }) => levels[0].height)).toEqual([1650, 1700]);
  await expect(readReference(["height,u,v\n1,1,1\n", "altitude,u,v\n1,1,1\n"])).rejects.toThrow(/unknown altitude/);
});

test("heights are brought to the radar's site", () => {
  expect(heightOffset({ datum: "sea-level" }, 300)).toBe(-300);
  expect(heightOffset({ datum: "site", altitude: 350 }, 300)).toBe(50);
  expect(heightOffset({ datum: "site" }, 300)).toBe(0);
  expect(() => heightOffset({ datum: "sea-level" }, undefined)).toThrow(/altitude option/);
});

test("levels past the limit are refused", async () => {
  const text = `height,u,v\n${"100,1,2\n".repeat(100)}`;
  await expect(readReference(text, { limits: { values: 1000 } })).rejects.toMatchObject({ code: "limit-exceeded" });
});

test.each([
  ["Wyoming", utf8(wyoming("Observations at 12Z 01 Mar 2026"))],
  ["IGRA", utf8(igra("2026 03 01", "00", "2315", IGRA_ROWS))],
  ["PSL", utf8(PSL)],
  ["CSV", released("profiles.csv")],
  ["JSON", released("profiles.json")],
  ["netCDF", released("profiles.nc")],
])("damaged %s gives finite winds or a typed error", async (_, whole) => {
  const change = fc.tuple(fc.nat(whole.length - 1), fc.oneof(fc.nat(255), fc.integer({ min: 45, max: 57 })));
  const property = fc.asyncProperty(fc.array(change, { maxLength: 4 }), fc.nat(40), async (changes, cut) => {
    const bytes = Uint8Array.from(whole.subarray(0, whole.length - (cut > 30 ? cut : 0)));
    for (const [at, byte] of changes) bytes[at] = byte;
    const outcome = await readReference(bytes).catch((error) => error);
    if (outcome instanceof Error) return void expect(outcome).toBeInstanceOf(BraggwindError);
    expect(outcome.profiles.flatMap(rowsOf).flat().every(Number.isFinite)).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a Wyoming CSV with the launch's time on every row rises at 5 m/s", async () => {
  const rows = [100, 400, 700].map((height) => `2026-03-01 11:05:00,45,${height},270,10\n`);
  const sounding = await first(
    `time,latitude,geopotential height_m,wind direction_degree,wind speed_m/s\n${rows.join("")}`,
  );
  expect(sounding.start).toBe("2026-03-01T11:05:00Z");
  expect(sounding.levels.map(({ seconds }) => Math.round(seconds))).toEqual([0, 60, 120]);
});

test.each([
  ["height,speed,dir_to", "100,10,90", "site"],
  ["height,speed,windToDirection", "100,10,90", "site"],
  ["height,speed,direction", "100,10,W", "site"],
  ["HeightMSL,speed,direction", "100,10,270", "sea-level"],
  ["GeoPotentialHeight,speed,direction", "100,10,270", "sea-level"],
  ["height (gpm),speed,direction", "100,10,270", "sea-level"],
  ["height_gpm,speed,direction", "100,10,270", "sea-level"],
])("the columns %s with %s are a west wind above %s", async (names, row, datum) => {
  const reference = await readReference(`${names}\n${row}\n`);
  expect([reference.datum, rowsOf(reference.profiles[0])]).toEqual([datum, near([100, 10, 0])]);
});

test("a column of launch times parts the balloons, and each rises from its own", async () => {
  const rows = ["11:00,0", "11:00,300", "11:00,600", "23:00,0", "23:00,300", "23:00,600"].map(
    (cells) => `2026-03-01 ${cells},1,2\n`,
  );
  expect((await readReference(`launch_time,height,u,v\n${rows.join("")}`)).profiles).toMatchObject([
    { start: "2026-03-01T11:00:00Z", end: "2026-03-01T11:02:00Z" },
    { start: "2026-03-01T23:00:00Z", end: "2026-03-01T23:02:00Z" },
  ]);
});
