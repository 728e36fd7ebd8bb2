// SigMF and Digital RF, sample for sample.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findRecordings } from "../../src/cli/raw/recordings.ts";
import { readProperties, readRuns, readTunings, timeOf } from "../../src/receiver/files/digital-rf.ts";
import { samplesFrom } from "../../src/receiver/files/sample-type.ts";
import { readSigmf } from "../../src/receiver/files/sigmf.ts";
import { membersOf } from "../../src/receiver/files/tar.ts";
import { folderWith } from "../cli/run.ts";
import { expectSurvives } from "../formats/read/damage.ts";
import { lacksShared, lacksTool, sharedPath } from "../support/needs.ts";

const NOON = BigInt(Date.parse("2026-03-01T12:00Z")) * 1_000_000n;
const metadata = (global = {}, captures = [{}]) =>
  Buffer.from(
    JSON.stringify({
      global: { "core:datatype": "ci16_le", "core:sample_rate": 1000, ...global },
      captures: [
        { "core:sample_start": 0, "core:datetime": "2026-03-01T12:00:00.123456789Z", ...captures[0] },
        ...captures.slice(1),
      ],
    }),
  );

describe("SigMF", () => {
  test.each([
    ["ci16_le", "Int16LE", 0],
    ["ci16_be", "Int16BE", 0],
    ["ci32_le", "Int32LE", 0],
    ["cu16_le", "UInt16LE", 32_768],
    ["cf32_le", "FloatLE", 0],
    ["cf64_be", "DoubleBE", 0],
    ["ci8", "Int8", 0],
  ])("%s is read, in the second of three channels", (datatype, kind, middle) => {
    const size = Number(/\d+/.exec(datatype)[0]) / 8;
    const bytes = Buffer.alloc(12 * size);
    for (let i = 0; i < 12; i++) bytes[`write${kind}`](middle + i - 5, i * size);
    const { type } = readSigmf(metadata({ "core:datatype": datatype, "core:num_channels": 3 }));
    expect([...samplesFrom(bytes, type, 1)]).toEqual([-3, -2, 3, 4]);
  });

  test("real samples have a Q of zero", () => {
    const { type } = readSigmf(metadata({ "core:datatype": "ri8" }));
    expect([...samplesFrom(Uint8Array.of(1, 255), type, 0)]).toEqual([1, 0, -1, 0]);
  });

  test("captures have their places and their times, with an offset, headers and lost samples", () => {
    const captures = [
      { "core:sample_start": 5000, "core:header_bytes": 16, "core:frequency": 9e8, "core:global_index": 7000 },
      { "core:sample_start": 5100, "core:header_bytes": 16, "core:global_index": 7150 },
      { "core:sample_start": 5300, "core:datetime": "2026-03-01T12:06:00Z" },
    ];
    const { stretchesIn } = readSigmf(metadata({ "core:offset": 5000, "core:trailing_bytes": 8 }, captures));
    expect(stretchesIn(32 + 4 * 350 + 8)).toMatchObject({
      isCut: false,
      stretches: [
        { byteOffset: 16, count: 100, start: NOON + 123_456_789n, tuning: 9e8 },
        { byteOffset: 432, count: 200, start: NOON + 273_456_789n, tuning: 9e8, lostSamples: 50, isStamped: false },
        { byteOffset: 1232, count: 50, start: NOON + 360_000_000_000n, lostSamples: 0 },
      ],
    });
    expect(stretchesIn(500)).toMatchObject({ isCut: true, stretches: [{ count: 100 }, { count: 15 }] });
  });

  test.each([
    [metadata({ "core:datatype": "ci12_le" }), "core:datatype"],
    [metadata({ "core:sample_rate": undefined }), "core:sample_rate"],
    [metadata({ "core:dataset": "../secret" }), "core:dataset"],
    [metadata({}, [{ "core:datetime": undefined }]), "core:datetime"],
    [metadata({}, [{ "core:sample_start": 9 }, { "core:sample_start": 3 }]), "in order"],
    [Buffer.alloc(20_000_001), "limit"],
  ])("bad metadata name their fault (%#)", (bytes, words) => expect(() => readSigmf(bytes)).toThrow(words));

  test("damaged metadata give stretches or a typed error", () => {
    const point = { type: "Point", coordinates: [11, 48, 500] };
    const sound = metadata({ "core:num_channels": 2, "core:geolocation": point }, [
      {},
      { "core:sample_start": 10, "core:global_index": 99 },
    ]);
    return expectSurvives(sound, { runs: 1000, read: async (bytes) => [readSigmf(bytes).stretchesIn(1e6)] });
  });

  describe.skipIf(lacksTool("tar", "--version")).each(["ustar", "pax", "gnu"])("in a %s archive", (format) => {
    const stem = `${"long/".repeat(22)}barn`;
    async function archive() {
      const { path } = await folderWith({
        [`${stem}.sigmf-meta`]: metadata(),
        [`${stem}.sigmf-data`]: "sixteen bytes...",
      });
      execFileSync("tar", ["cf", "a.sigmf", `--format=${format}`, `${stem}.sigmf-meta`, `${stem}.sigmf-data`], {
        cwd: path("."),
      });
      return path("a.sigmf");
    }

    test("the samples are found in place", async () => {
      const path = await archive();
      const [{ segments }] = await findRecordings([path], expect.fail);
      expect(
        String(
          readFileSync(path)
            .subarray(segments[0].byteOffset)
            .subarray(0, 4 * segments[0].count),
        ),
      ).toBe("sixteen bytes...");
    });

    test("damage gives members or a typed error", async () => {
      const read = async (bytes) => [
        membersOf(bytes.length, (offset, length) => bytes.subarray(offset, offset + length)),
      ];
      await expectSurvives(readFileSync(await archive()).subarray(0, 4096), { read });
    });
  });
});

const H5PY = `import glob, json, sys, h5py
samples = {}
for path in glob.glob(sys.argv[1] + "/*/rf@*.h5"):
    with h5py.File(path) as file:
        data, index = file["rf_data"][:, 0], file["rf_data_index"][:].tolist()
        for (first, row), (_, end) in zip(index, index[1:] + [[0, len(data)]]):
            samples.update({first + n: pair for n, pair in enumerate(data[row:end].tolist())})
print(json.dumps(samples))`;

describe.skipIf(lacksShared("data/digital-rf"))("Digital RF", () => {
  const [example, gapped] = ["example/ch0", "sc16_x1_n200_d3_10s_1000ms_c0"].map((name) =>
    sharedPath(`data/digital-rf/${name}`),
  );
  const filesOf = (folder) =>
    readdirSync(folder, { recursive: true })
      .map((name) => join(folder, name))
      .filter((path) => statSync(path).isFile());

  test.skipIf(lacksTool("/usr/bin/python3", "-c", "import h5py")).each([example, gapped])(
    "channel %# is read as h5py reads it",
    async (folder) => {
      const [{ segments }] = await findRecordings(filesOf(folder), expect.fail);
      const ours = {};
      for (const { path } of segments) {
        for (const { index, samples } of await readRuns(readFileSync(path), 0)) {
          for (let n = 0; 2 * n < samples.length; n++) ours[index + BigInt(n)] = [samples[2 * n], samples[2 * n + 1]];
        }
      }
      const theirs = Object.entries(JSON.parse(String(execFileSync("/usr/bin/python3", ["-c", H5PY, folder]))));
      expect(theirs.length).toBeGreaterThan(500);
      // The least integer in both parts marks a sample that is missing.
      expect(ours).toEqual(Object.fromEntries(theirs.filter(([, pair]) => `${pair}` !== "-32768,-32768")));
    },
  );

  test("a channel has its rate, its times and its tuning", async () => {
    const properties = await readProperties(readFileSync(join(gapped, "drf_properties.h5")));
    expect(timeOf(92_957_882_267n, properties)).toBe(1_394_368_234_005_000_000n);
    expect((await findRecordings(filesOf(example), expect.fail))[0].segments).toMatchObject([
      { tunings: [expect.closeTo(440e6, 2)] },
    ]);
  });

  test.each([
    ["drf_properties", readProperties],
    ["metadata@", readTunings],
    ["rf@", (bytes) => readRuns(bytes, 0)],
  ])("a damaged %s file gives its content or a typed error", (name, read) => {
    const path = filesOf(name === "rf@" ? gapped : example).find((each) => each.includes(`/${name}`));
    return expectSurvives(readFileSync(path), { read: async (bytes) => [await read(bytes)] });
  });
});
