import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readReference } from "../../../src/mod.ts";
import { lacksShared, lacksTool, sharedPath } from "../../support/needs.ts";
import { printedBy, scratch } from "../write/fixtures.ts";

function made(cdl, kind = "classic") {
  const path = join(scratch(), "made.nc");
  execFileSync("ncgen", ["-k", kind, "-o", path], { input: `netcdf made { ${cdl} }` });
  return readFileSync(path);
}

describe.skipIf(lacksTool("ncgen", "-h"))("CF winds", () => {
  test.each(["classic", "nc4"])("are found by standard name in %s, with bounds, flags and errors", async (kind) => {
    const cdl = `dimensions: gate = 2; t = 2; nv = 2; lat = 1;
      variables:
        double t(t); t:standard_name = "time"; t:units = "hours since 2026-03-01"; t:bounds = "tb"; double tb(t, nv);
        float gate(gate); gate:standard_name = "height"; gate:units = "km"; float alt; alt:units = "m";
        short a(gate, t, lat); a:standard_name = "eastward_wind"; a:units = "m s-1"; a:scale_factor = 0.5;
          a:_FillValue = -1s; a:ancillary_variables = "status e";
        float b(gate, t, lat); b:standard_name = "northward_wind"; b:units = "cm s-1"; b:ancillary_variables = "e";
        float e(gate); e:standard_name = "eastward_wind standard_error"; e:units = "m/s";
        byte status(t, gate); status:flag_values = 0b, 1b; status:flag_meanings = "good suspect";
      data: t = 1, 2; tb = 0, 1, 1, 2; gate = 0.5, 1; alt = 70; e = 0.25, 0.5;
        a = 2, 4, 6, -1; b = 100, 200, 300, 400; status = 0, 1, 0, 0;`;
    const errors = { uError: 0.25, vError: 0.25 };
    expect(await readReference(made(cdl, kind))).toEqual({
      datum: "site",
      altitude: 70,
      profiles: [
        {
          start: "2026-03-01T00:00:00Z",
          end: "2026-03-01T01:00:00Z",
          levels: [{ height: 500, u: 1, v: 1, ...errors }],
        },
        {
          start: "2026-03-01T01:00:00Z",
          end: "2026-03-01T02:00:00Z",
          levels: [{ height: 500, u: 2, v: 2, ...errors }],
        },
      ],
    });
  });

  test.each([
    [
      'f:flag_values = 0b, 1b, 2b; f:flag_meanings = "quality_good sensor_nonfunctional outside_valid_range"',
      "0, 1, 2",
    ],
    ['f:flag_masks = 3b, 3b, 3b; f:flag_values = 1b, 2b, 3b; f:flag_meanings = "good suspect bad"', "5, 6, 3"],
    ['f:flag_masks = 1b, 2b; f:flag_meanings = "interpolated bad"', "1, 2, 3"],
  ])("keep only the sound level by %s, at ARM's base time and offset", async (attributes, flags) => {
    const cdl = `dimensions: time = 1; height = 3;
      variables: int base_time; double time_offset(time); time_offset:units = "s"; float height(height);
        float u(time, height); u:ancillary_variables = "f"; float v(time, height); byte f(time, height); ${attributes};
      data: base_time = 86400; time_offset = 60; height = 100, 200, 300; u = 1, 2, 3; v = 4, 5, 6; f = ${flags};`;
    expect((await readReference(made(cdl))).profiles).toMatchObject([
      { start: "1970-01-02T00:01:00Z", levels: [{ height: 100, u: 1, v: 4 }] },
    ]);
  });

  test("may be a speed and a direction toward, by altitude and without a time", async () => {
    const cdl = `dimensions: level = 1; variables: int level(level); float h(level); h:standard_name = "altitude";
      float s(level); s:standard_name = "wind_speed"; float d(level); d:standard_name = "wind_to_direction";
      data: level = 1; h = 900; s = 10; d = 90;`;
    expect(await readReference(made(cdl))).toMatchObject({
      datum: "sea-level",
      profiles: [{ start: null, levels: [{ height: 900, u: 10, v: expect.closeTo(0) }] }],
    });
  });

  test.each([
    [':time_zone = "UTC+1";', {}, "11"],
    ["", { timeZone: "UTC+2" }, "10"],
    ["", {}, "12"],
  ])("with %j and the options %j are of %s UTC", async (attribute, options, hour) => {
    const cdl = `dimensions: z = 1; time = 1; variables: float z(z); float u(time, z); float v(time, z);
      double time(time); time:units = "hours since 2026-03-01 00:00:00"; ${attribute}
      data: time = 12; z = 100; u = 1; v = 3;`;
    expect((await readReference(made(cdl), options)).profiles[0].start).toBe(`2026-03-01T${hour}:00:00Z`);
  });

  test("of several places are refused", async () => {
    const cdl = `dimensions: z = 1; x = 2; variables: float z(z); float u(z, x); float v(z, x);
      data: z = 100; u = 1, 2; v = 3, 4;`;
    await expect(readReference(made(cdl))).rejects.toThrow(/varies along "x"/);
  });
});

describe.skipIf(lacksShared("data") || lacksTool("/usr/bin/python3", "-c", "import netCDF4"))("real files", () => {
  const real = (name) => readFileSync(sharedPath(`data/${name}`));
  const python = (bytes, code) =>
    JSON.parse(
      printedBy("/usr/bin/python3", ["-c", `import sys, netCDF4; d = netCDF4.Dataset(sys.argv[1]); ${code}`], bytes),
    );
  const sums = ({ profiles }) => {
    const levels = profiles.flatMap((profile) => profile.levels);
    return [levels.length, expect.closeTo(levels.reduce((sum, { u }) => sum + u, 0))];
  };

  test("an ARM radiosonde is one flight above sea level", async () => {
    const bytes = real("arm/sgpsondewnpnC1.b1.20190101.053200.cdf");
    const reference = await readReference(bytes);
    expect(reference).toMatchObject({
      datum: "sea-level",
      profiles: [{ start: "2019-01-01T05:32:00Z", isSounding: true }],
    });
    expect(python(bytes, "u = d['u_wind'][:].astype(float); print([int(u.count()), float(u.sum())])")).toEqual(
      sums(reference),
    );
  });

  test("the MST radar's finished winds are those that it calls reliable", async () => {
    const bytes = real("finished-winds/radar-mst_capel-dewi_20090526_st300_cartesian_v3.nc");
    const code = `u = d['eastward_wind'][:].astype(float)[d['horizontal_wind_components_are_reliable'][:] == 1]
print([int(u.count()), float(u.sum())])`;
    expect(python(bytes, code)).toEqual(sums(await readReference(bytes)));
  });

  test("a PSL file gives its 224 winds, and a lidar's scan is named as raw data", async () => {
    expect(sums(await readReference(real("noaa-psl/ctd21125.15w")))[0]).toBe(224);
    await expect(readReference(real("arm/sgpdlppiC1.b1.20191015.120023.cdf"))).rejects.toThrow(/braggwind winds/);
  });
});
