// The rules of CF 1.8 that our files could break, checked with the netCDF library and UDUNITS.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { LEVEL_QUANTITIES, PROFILE_NAMES, PROFILE_QUANTITIES } from "../../../src/formats/write/quantities.ts";
import { readObservation, writeMoments, writeObservation, writeProfiles } from "../../../src/mod.ts";
import { released, releasedJson } from "../../released/files.ts";
import { lacksTool } from "../../support/needs.ts";
import { LEVELS, printedBy, profile, profiles } from "./fixtures.ts";

const SCRIPT = `
import json, sys, netCDF4
data = netCDF4.Dataset(sys.argv[1])
def said(holder): return {name: str(holder.getncattr(name)) for name in holder.ncattrs()}
print(json.dumps([said(data), {name: {**said(each), "dims": each.dimensions} for name, each in data.variables.items()}]))`;

const netcdf = { format: "netcdf" };
const everyField = Object.fromEntries(
  Object.entries(LEVEL_QUANTITIES).map(([name, { words }]) => [name, words?.[0] ?? 1]),
);
const fullest = profile({
  ...Object.fromEntries(PROFILE_NAMES.map((name) => [name, PROFILE_QUANTITIES[name].words?.[0] ?? 1])),
  levels: [{ ...LEVELS[0], ...everyField }],
});

async function observation() {
  const stored = await readObservation(released("observation.json"));
  return {
    ...stored,
    dwells: stored.dwells.map((dwell) => (dwell.velocities ? { ...dwell, nyquistVelocity: 12.5 } : dwell)),
  };
}

const FILES = {
  "every quantity": () => writeProfiles(profiles([fullest]), netcdf),
  "two modes": () => writeProfiles(releasedJson("profiles.json"), netcdf),
  "a list of profiles": () => writeProfiles(releasedJson("profiles-list.json"), netcdf),
  moments: () => writeMoments(releasedJson("moments.json"), netcdf),
  "an observation": async () => writeObservation(await observation(), netcdf),
};

const described = async (name) => JSON.parse(printedBy("/usr/bin/python3", ["-c", SCRIPT], await FILES[name]()));

describe.skipIf(lacksTool("/usr/bin/python3", "-c", "import netCDF4") || lacksTool("udunits2", "-H", "m", "-W", "m"))(
  "CF",
  () => {
    test.each(Object.keys(FILES))("is followed by %s", async (name) => {
      const [attributes, variables] = await described(name);
      expect(attributes).toMatchObject({
        Conventions: expect.stringMatching(/^CF-1\.8(, ACDD-1\.3)?$/),
        title: expect.any(String),
        history: expect.any(String),
      });
      const all = Object.entries(variables);
      for (const [key, { long_name, standard_name, positive, dims, ...rest }] of all) {
        if (key !== "time_bounds") expect(long_name, key).toBeTruthy();
        if (standard_name === "height") expect(positive, key).toBe("up");
        if (dims.join() === key) expect(rest, key).not.toHaveProperty("_FillValue");
        const named = [rest.coordinates, rest.ancillary_variables, rest.bounds].join(" ").split(" ").filter(Boolean);
        expect(Object.keys(variables), key).toEqual(expect.arrayContaining(named));
      }
      for (const units of new Set(all.flatMap(([, variable]) => variable.units ?? []))) {
        expect(spawnSync("udunits2", ["-H", `1 (${units})`, "-W", ""], { encoding: "utf8" }).stderr, units).toBe("");
      }
    });

    test("the Nyquist velocity of velocities is written with its unit", async () => {
      const [, variables] = await described("an observation");
      const found = Object.entries(variables).filter(([name]) => name.endsWith("nyquist_velocity"));
      expect(found.map(([, { units }]) => units)).toEqual(["m s-1"]);
      const { dwells } = await readObservation(await FILES["an observation"]());
      expect(dwells.find(({ velocities }) => velocities).nyquistVelocity).toBe(12.5);
    });
  },
);
