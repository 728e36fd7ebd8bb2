// ecCodes decodes our messages with its own copy of the WMO tables.
import { describe, expect, test } from "vitest";
import { writeProfiles } from "../../../src/formats/write/mod.ts";
import { FLAG_BITS } from "../../../src/profile/flags.ts";
import { lacksTool } from "../../support/needs.ts";
import { level, printedBy, profile, profiles, SITE } from "./fixtures.ts";

const bufrOf = (document, options) => writeProfiles(document, { format: "bufr", ...options });

/** Every value of each key of the data sections, in order. */
async function decoded(document, options) {
  const dump = printedBy("bufr_dump", ["-jf"], await bufrOf(document, options));
  const values = {};
  for (const [, key, value] of dump.matchAll(/"key" : "(\w+)",\s*"value" : (.*?),?\n/g)) {
    values[key] ??= [];
    values[key].push(JSON.parse(value));
  }
  return values;
}

describe.skipIf(lacksTool("bufr_dump", "-V"))("as bufr_dump reads it", () => {
  const winds = {
    height: [236, 387, 536, 686],
    u: [5.1, -12.5, null, 0],
    v: [-8.3, 3, null, -4],
    w: [0.06, -0.51, null, null],
    // For u and v, then for w, at each level.
    qualityInformation: [0, 0, 1, 1, null, null, 0, null],
  };

  test("3 09 024 holds the station, the period and every level", async () => {
    const options = { wmoId: "01025", wigosId: "0-20000-0-01025", bufrFrequency: 1290e6 };
    const values = await decoded(profiles([profile({ mode: "lågt läge" })]), options);
    expect(values).toMatchObject({
      ...winds,
      wigosIdentifierSeries: [0],
      wigosIssuerOfIdentifier: [20000],
      wigosIssueNumber: [0],
      wigosLocalIdentifierCharacter: ["01025"],
      blockNumber: [1],
      stationNumber: [25],
      heightOfStationGroundAboveMeanSeaLevel: [86.4],
      timeSignificance: [29, 2],
      year: [2026],
      month: [3],
      day: [1],
      hour: [12],
      minute: [30],
      timePeriod: [-30],
      meanFrequency: [1290e6],
      uniqueIdentifierForProfile: [expect.stringMatching(/^l\w{7}$/)],
    });
    for (const name of ["latitude", "longitude"]) {
      expect(values[name]).toEqual(Array(5).fill(expect.closeTo(SITE[name], 3)));
    }
  });

  test("3 09 021 adds the errors, and never one of zero", async () => {
    const levels = [...profile().levels, { ...level(750, 1, 1, 1), uError: 0.02, vError: 900, wError: 0.001 }];
    expect(await decoded(profiles([profile({ levels })]), { bufrSequence: "309021" })).toMatchObject({
      u: [...winds.u, 1],
      v: [...winds.v, 1],
      w: [...winds.w, 1],
      uncertaintyInUComponent: [0.3, 0.3, null, 0.3, 0.1],
      uncertaintyInVComponent: [0.4, 0.4, null, 0.4, null],
      uncertaintyInWComponent: [0.05, 0.05, null, null, 0.01],
      blockNumber: [null],
      minute: [0, 30],
      measuringEquipmentType: [6],
    });
  });

  test.each(["309024", "309021"])("w has its own quality in %s", async (bufrSequence) => {
    const levels = [
      level(100, Number.NaN, Number.NaN, 0.1, FLAG_BITS["too-few-beams"]),
      level(200, 1, 1, 0.1, FLAG_BITS["large-error"]),
      { ...level(300, 1, 1, 0.1), wError: 2 },
      level(400, 1, 1, 0.1, FLAG_BITS["point-targets"] | FLAG_BITS["large-error"]),
    ];
    const { qualityInformation } = await decoded(profiles([profile({ levels })]), { bufrSequence });
    expect(qualityInformation).toEqual([null, 0, 1, 0, 0, 1, 1, 1]);
  });

  test.each([
    ["309021", 46.5e6, null],
    ["309021", 53e6, null],
    ["309021", 915e6, 900e6],
    ["309024", 53e6, 53e6],
  ])("%s writes %d Hz as %s", async (bufrSequence, bufrFrequency, written) => {
    expect((await decoded(profiles(), { bufrSequence, bufrFrequency })).meanFrequency).toEqual([written]);
  });

  test("the frequency and the vertical resolution are the radar's own", async () => {
    const radar = { dwellCount: 5, frequency: 482e6, verticalResolution: 150 };
    expect(await decoded(profiles([profile({ radar })]))).toMatchObject({
      meanFrequency: [482e6],
      verticalResolution: [150, 150, 150, 150],
    });
  });

  test("each time and mode has its own identifier, which it keeps when it is sent again", async () => {
    const list = ["2026-03-01T12:00:00Z", "2026-03-01T12:00:20Z", "2026-03-02T12:00:00Z"].flatMap((start) =>
      [null, "low", "long", "ah", "aH", "ba", "ba"].map((mode) => profile({ start, end: start, mode, levels: [] })),
    );
    const { uniqueIdentifierForProfile: all } = await decoded(profiles(list));
    expect(new Set(all).size).toBe(list.length);
    expect((await decoded(profiles([list[8]]))).uniqueIdentifierForProfile).toEqual([all[8]]);
  });

  test("each profile is a message, whose header says what it is", async () => {
    const late = profile({ start: "2026-12-31T23:30:04Z", end: "2026-12-31T23:59:48Z" });
    const keys =
      "edition,bufrHeaderCentre,bufrHeaderSubCentre,dataCategory,internationalDataSubCategory,typicalDate,typicalTime";
    const bytes = await bufrOf(profiles([profile(), late]), { bufrCentre: 88, bufrSubCentre: 3 });
    expect(printedBy("bufr_get", ["-p", keys.replace("bufrHeaderCentre", "$&:i")], bytes)).toBe(
      "4 88 3 2 10 20260301 123000\n4 88 3 2 10 20270101 000000\n",
    );
  });

  test.each([
    ["309024", "extendedDelayedDescriptorReplicationFactor", [600]],
    ["309021", "delayedDescriptorReplicationFactor", [255, 255, 90]],
  ])("%s loses none of 600 levels", async (bufrSequence, factor, counts) => {
    const levels = Array.from({ length: 600 }, (_, i) => level(30 * i, i / 10, 2, 0));
    const values = await decoded(profiles([profile({ levels })]), { bufrSequence });
    expect(values.u).toEqual(levels.map(({ u }) => u));
    expect(values[factor].map((count) => count ?? 255)).toEqual(counts);
  });

  test("a value beyond an element's range is missing, and never wraps round", async () => {
    const levels = [level(100, 409.4, -409.6, 40.94), level(200, 409.5, 3, -41), level(140_000, 1, 1, 1)];
    expect(await decoded(profiles([profile({ levels })]))).toMatchObject({
      height: [186, 286],
      u: [409.4, null],
      v: [-409.6, null],
      w: [40.94, null],
      qualityInformation: [0, 0, null, null],
    });
  });

  test("a longitude past 180° is given as west, and an unknown latitude as missing", async () => {
    const values = await decoded(profiles([profile({ levels: [] })], { longitude: 237.8, altitude: 0 }));
    expect(values).toMatchObject({ latitude: [null], longitude: [-122.2] });
  });
});

test("a site without an altitude is refused, since its heights would be wrong", async () => {
  await expect(bufrOf(profiles([profile()], { latitude: 50, longitude: 8 }))).rejects.toMatchObject({
    field: "site.altitude",
  });
});

test.each([
  ["wmoId", "3501"],
  ["wigosId", "10393"],
  ["wigosId", "15-20000-0-10393"],
  ["wigosId", "0-65535-0-10393"],
  ["wigosId", "0-20000-0-seventeen_letters"],
])("%s %s is refused", async (field, value) => {
  await expect(bufrOf(profiles(), { [field]: value })).rejects.toMatchObject({ code: "invalid-option", field });
});
