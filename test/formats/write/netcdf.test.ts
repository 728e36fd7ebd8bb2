import { describe, expect, test } from "vitest";
import { readProfiles, writeMoments, writeProfiles } from "../../../src/mod.ts";
import { lacksTool } from "../../support/needs.ts";
import { LEVELS, level, MOMENTS, printedBy, profile, profiles, SITE } from "./fixtures.ts";

/** Debian's, which has the packages. */
const PYTHON = "/usr/bin/python3";

/** Prints each variable as xarray decodes it, and fails on any warning about a file. */
const SCRIPT = `
import json, sys, warnings, netCDF4, numpy, xarray
def plain(values):
    values = numpy.asarray(values)
    if values.dtype.kind == "M": return numpy.datetime_as_string(values, "ns").tolist()
    return (numpy.where(numpy.isnan(values), None, values) if values.dtype.kind == "f" else values).tolist()
def attributes(holder): return {key: plain(value) for key, value in holder.attrs.items()}
warnings.simplefilter("error")
def dump(path):
    data = xarray.open_dataset(path, engine="netcdf4")
    variables = {name: {"dims": each.dims, "values": plain(each.values), **attributes(each)} for name, each in data.variables.items()}
    return {**variables, "attrs": attributes(data), "coords": sorted(data.coords)}
print(json.dumps([dump(path) for path in sys.argv[1:]]))
`;

const opened = (...files) => JSON.parse(printedBy(PYTHON, ["-c", SCRIPT], ...files));
const netcdfOf = (...list) => writeProfiles(profiles(list), { format: "netcdf" });
const single = (value) => value && Math.fround(value);

describe.skipIf(lacksTool(PYTHON, "-c", "import importlib.util as u; assert u.find_spec('xarray')"))(
  "as xarray reads it",
  () => {
    test("one mode lies on a grid of time and height", async () => {
      const later = profile({
        start: "2026-09-02T00:30:00.123Z",
        end: "2026-09-02T01:00:00Z",
        levels: [LEVELS[2]],
        note: "Still – no echo.",
      });
      const [file] = opened(await netcdfOf(profile(), later));
      expect(file.coords).toEqual(["altitude", "height", "latitude", "longitude", "mode", "time"]);
      expect(file.time.values).toEqual(["2026-03-01T12:00:00.000000000", "2026-09-02T00:30:00.123000000"]);
      expect(file.time_bounds.values[0]).toEqual(["2026-03-01T12:00:00.000000000", "2026-03-01T12:29:52.500000000"]);
      expect(file.height).toMatchObject({ values: [150, 300.4, 450, 600], units: "m", standard_name: "height" });
      for (const [name, field, standardName] of [
        ["u", "u", "eastward_wind"],
        ["v", "v", "northward_wind"],
        ["w", "w", "upward_air_velocity"],
        ["speed", "speed", "wind_speed"],
        ["direction", "direction", "wind_from_direction"],
        ["v_error", "vError", "northward_wind standard_error"],
        ["w_error", "wError", "upward_air_velocity standard_error"],
      ]) {
        const values = [LEVELS.map((each) => single(each[field])), Array(4).fill(null)];
        expect(file[name]).toMatchObject({ dims: ["time", "height"], standard_name: standardName, values });
      }
      const qualities = file.quality.values[0].map(
        (value) => file.quality.flag_meanings.split(" ")[file.quality.flag_values.indexOf(value)],
      );
      expect(qualities).toEqual(LEVELS.map(({ quality }) => quality));
      const flags = file.flags.values[0].map((bits) =>
        file.flags.flag_meanings.split(" ").filter((_, i) => bits & file.flags.flag_masks[i]),
      );
      expect(flags).toEqual(LEVELS.map((each) => each.flags));
      expect(file.note.values).toEqual(["", "Still – no echo."]);
      expect(file.latitude.values).toBe(SITE.latitude);
      expect(file.attrs).toMatchObject({
        format: "braggwind-profiles",
        site_name: "Tromsø",
        settings: '{"average":30,"chain":"late"}',
      });
    });

    test("modes keep their own times and heights, and so do profiles that fit no grid", async () => {
      const low = profile({ mode: "låg", levels: [level(100, 1, 0, 0), level(200, 2, 0, 0)] });
      const high = profile({
        mode: "high",
        start: "2026-03-01T12:00:30Z",
        levels: [level(200, 3, 0, 0), level(900, 4, 0, 0)],
      });
      const wandering = Array.from({ length: 20 }, (_, i) =>
        profile({ start: `2026-03-01T12:${10 + i}:00Z`, levels: [level(100 + i, i, 0, 0)] }),
      );
      const [modes, list, twins] = opened(
        await netcdfOf(low, high),
        await netcdfOf(...wandering),
        await netcdfOf(low, { ...low, levels: [level(200, 5, 0, 0)] }),
      );

      const none = [null, null, null];
      expect(modes.mode.values).toEqual(["high", "låg"]);
      expect(modes.height.values).toEqual([100, 200, 900]);
      expect(modes.u).toMatchObject({
        dims: ["mode", "time", "height"],
        values: [
          [none, [null, 3, 4]],
          [[1, 2, null], none],
        ],
      });
      expect(modes.duration.values.flat()).toEqual([null, 1762.5, 1792.5, null]);

      expect(list.u).toMatchObject({ dims: ["profile", "level"], values: wandering.map((_, i) => [i]) });
      expect(list.height.values).toEqual(wandering.map((_, i) => [100 + i]));
      expect(list.time.values[19]).toBe("2026-03-01T12:29:00.000000000");
      expect(list.coords).toEqual(expect.arrayContaining(["height", "mode", "time"]));

      expect(twins.u.values).toEqual([
        [1, 2],
        [5, null],
      ]);
    });

    test("gates that wander a little keep one axis of height, and six modes keep theirs", async () => {
      const at = (i) => `2026-03-01T12:${10 + i}:00Z`;
      const scans = Array.from({ length: 21 }, (_, i) =>
        profile({ start: at(i), end: at(i), levels: [level(90 + i, i, 0, 0), level(190 + i, 1, 0, 0)] }),
      );
      const six = Array.from({ length: 6 }, (_, i) =>
        profile({ start: at(i), mode: `m${i}`, levels: [level(i, 1, 0, 0)] }),
      );
      const [steady, modes] = opened(await netcdfOf(...scans), await netcdfOf(...six));
      expect(steady.height.values).toEqual([100, 200]);
      expect(steady.u).toMatchObject({ dims: ["time", "height"], values: scans.map((_, i) => [i, 1]) });
      expect(steady.level_height.values[3]).toEqual([93, 193]);
      expect((await readProfiles(await netcdfOf(...scans))).profiles[3].levels[1].height).toBe(193);
      expect(modes.u.dims).toEqual(["mode", "time", "height"]);
    });

    test("moments have a row a dwell", async () => {
      const [file] = opened(await writeMoments(MOMENTS, { format: "netcdf" }));
      expect(file.time.values).toEqual(["2026-03-01T12:00:00.000000000", "2026-03-01T12:00:31.949000000"]);
      expect(file.velocity).toMatchObject({
        dims: ["dwell", "gate"],
        values: [
          [-1.5, null],
          [0.25, null],
        ],
      });
      expect(file.range.values).toEqual([
        [200, 400],
        [4000, null],
      ]);
      expect(file.noise.values[0][0]).toBe(3e-47);
      expect(file.mode.values).toEqual(["low", ""]);
      expect(file.receiver_east).toMatchObject({ values: [null, 6000], units: "m" });
    });
  },
);

test("a profile's further fields read back", async () => {
  const extra = { radarHealth: { noise: [1, 2] }, verdict: "fine" };
  const { profiles: list } = await readProfiles(await netcdfOf(profile(extra), profile({ mode: "other" })));
  expect(list[0]).toMatchObject(extra);
  expect(list[1]).not.toHaveProperty("verdict");
});

test("a file without profiles is refused", async () => {
  await expect(netcdfOf()).rejects.toMatchObject({ code: "invalid-data", field: "profiles" });
});
