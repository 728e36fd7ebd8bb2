// netCDF and NumPy files, as the tools that own those formats write them.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { readObservation, retrieveWinds } from "../../../src/mod.ts";
import { lacksTool } from "../../support/needs.ts";
import { expectSurvives } from "./damage.ts";
import * as sample from "./samples.ts";

const { description, expectSample, near, refusalOf, valuesOf } = sample;
const PYTHON = "/usr/bin/python3";

describe.skipIf(lacksTool(PYTHON, "-c", "import xarray, netCDF4, scipy") || lacksTool("ncgen", "-h"))("files", () => {
  let folder = "";
  const file = (name) => readFileSync(join(folder, name));
  const read = (name, options?) => readObservation(file(name), options);
  const copy = (name, ...flags) => {
    execFileSync("nccopy", [...flags, name, "copy.nc"], { cwd: folder });
    return file("copy.nc");
  };

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "braggwind-read-"));
    const input = JSON.stringify({
      velocities: sample.velocityObservation(),
      spectra: sample.spectraObservation(),
      binVelocities: Array.from({ length: sample.BINS }, (_, bin) => sample.binVelocity(bin)),
    });
    execFileSync(PYTHON, [join(import.meta.dirname, "write-files.py")], { cwd: folder, input });
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  describe("in our netCDF layout", () => {
    it.each([
      "",
      "-NETCDF3_CLASSIC",
      "-NETCDF3_64BIT",
      "-NETCDF4_CLASSIC",
      "-scipy",
      "-transposed",
      "-all-transposed",
      "-km",
      "-toward",
      "-long-name",
      "-comment",
      "-either",
      "-towards",
      "-down",
      "-global",
      "-tokyo",
      "-cet",
      "-twice",
      "-rows",
      "-repeated",
    ])("hold velocities%s", async (kind) => {
      const { site, dwells } = await read(`velocities${kind}.nc`);
      expect(site).toEqual(sample.SITE);
      expectSample(dwells, "velocities");
      expect(valuesOf(dwells[4].snr)).toEqual(Array(8).fill(12));
    });

    it.each(["packed.nc", "packed-classic.nc", "checksummed.nc"])("are unpacked: %s", async (name) => {
      const { site, dwells } = await read(name);
      expect([site.name, dwells[0].mode]).toEqual(["Zürich", "löw"]);
      expect(valuesOf(dwells[0].velocities)).toEqual(near(sample.velocitiesOf(sample.BEAMS[0]).with(1, NaN)));
      expect(valuesOf(dwells[4].velocities)).toEqual(near(sample.velocitiesOf(sample.BEAMS[4])));
    });

    it.each([
      "",
      "-db",
      "-transposed",
      "-coordinate",
      "-hertz",
      "-arbitrary",
      "-named-db",
      "-unit-in-text",
      "-unit-beside",
      "-auxiliary",
      "-axis-toward",
      "-fft-order",
    ])("hold spectra%s", async (kind) => {
      const { dwells } = await read(`spectra${kind}.nc`);
      expectSample(dwells, "spectra");
      expect([dwells[0].zeroBin ?? 32, dwells[0].sampleInterval, dwells[0].wavelength]).toEqual(
        near([32, 0.004, 0.227], 9),
      );
    });

    it("leave out cells that were never written, and unsigned values outside their valid range", async () => {
      const [{ velocities, snr }] = (await read("fills.nc")).dwells;
      expect([valuesOf(velocities), valuesOf(snr)]).toEqual([
        [1, 2, NaN],
        [NaN, 200, NaN],
      ]);
    });

    it("may have a linear SNR", async () =>
      expect((await read("linear-snr.nc")).dwells[0].snr.data[0]).toBeCloseTo(12, 9));

    it.each(["nyquist.nc", "nyquist-rays.nc"])("give a Nyquist velocity without a frequency: %s", async (name) => {
      const { site, dwells } = await read(name);
      expect([site.latitude, dwells[4].nyquistVelocity]).toEqual([40.25, 12.5]);
    });

    it("may count their dwells along time and beam", async () => {
      const { dwells } = await read("time-and-beam.nc");
      expect(dwells[4].time).toBe("2026-03-15T12:29:00Z");
      expectSample(dwells.slice(5), "velocities");
    });

    it.each(["iq.nc", "iq-transposed.nc"])("keep IQ in 16 bits: %s", async (name) => {
      const { iq } = (await read(name)).dwells[1];
      expect(iq).toEqual({ shape: [8, 16, 2], data: Int16Array.from({ length: 256 }, (_, i) => i + 256 - 600) });
    });
  });

  describe("in other netCDF layouts", () => {
    it("hold ARM's rays, whose intensity is the SNR plus 1", async () => {
      const { site, dwells } = await read("arm.nc");
      expect(site).toEqual(sample.SITE);
      expectSample(dwells, "velocities");
      expect(dwells[0].snr.data[0]).toBeCloseTo(12, 9);
    });

    it("hold CfRadial's rays, less those in transit and the gate at range 0", async () => {
      const { dwells } = await read("cfradial.nc");
      expect(dwells.map(({ azimuth }) => azimuth)).toEqual([10, 20, 40]);
      expect([dwells[0].ranges, valuesOf(dwells[0].velocities)]).toEqual([
        [100, 200],
        [3, NaN],
      ]);
      expect([dwells[0].sampleInterval, dwells[0].nyquistVelocity]).toEqual(near([0.1 / 40, 10], 5));
      expect(valuesOf((await read("cfradial.nc", { velocityField: "raw" })).dwells[0].velocities)).toEqual([1, 2]);
      expect((await refusalOf(file("cfradial.nc"), { velocityField: "VV" })).message).toMatch(/VV: is not a field/);
    });

    it("hold rays of different lengths", async () => {
      const { dwells } = await read("ragged.nc");
      expect(dwells.flatMap(({ velocities }) => valuesOf(velocities))).toEqual([0, 1, 2, NaN, 3, NaN, 4, NaN, 5, 6]);
    });

    it("hold sweeps in groups, with Vaisala's names and status", async () => {
      const { site, dwells } = await read("sweeps.nc");
      expect([site.latitude, dwells[0].snr.data[0]]).toEqual([40.25, 12]);
      expect(valuesOf(dwells[0].velocities)).toEqual(near(sample.velocitiesOf(sample.BEAMS[0]).with(1, NaN)));
    });

    it.each(["zenith.nc", "zenith-angle.nc"])("hold a vertical beam that states no azimuth: %s", async (name) => {
      const [{ azimuth, elevation, velocities }] = (await read(name)).dwells;
      expect([azimuth, elevation, ...velocities.data]).toEqual(near([0, 90, -1, -2], 1));
    });

    it.each(["moments", "consensus", "consensus-away", "flagged"])(
      "hold an ARM profiler's radials: %s",
      async (kind) => {
        const { site, dwells } = await read(`arm-${kind}.nc`);
        expectSample(dwells, "velocities", 4);
        expect([site, dwells[0].snr.data[0], dwells[0].nyquistVelocity]).toEqual([sample.SITE, ...near([12, 14.2], 4)]);
        expect([dwells[0].averaged, dwells[0].duration]).toEqual(
          /consensus/.test(kind) ? [true, 1500] : [undefined, undefined],
        );
      },
    );

    it("hold an ARM profiler's spectra, which are vertical in the precipitation mode", async () => {
      const { dwells } = await read("arm-spectra.nc");
      expectSample(dwells, "spectra");
      expect(dwells[0]).toMatchObject({
        frequency: 1320e6,
        sampleInterval: expect.closeTo(0.004, 9),
        averages: 20,
        mode: "700ns-50us",
      });
      expect((await read("arm-precip.nc")).dwells[1]).toMatchObject({ elevation: 90, ranges: near(sample.HEIGHTS, 3) });
    });

    it("hold the MST radar's dwells, one each", async () => {
      const { dwells } = await readObservation([0, 1, 2, 3, 4].map((i) => file(`mst-${i}.nc`)));
      expectSample(dwells, "spectra");
      expect(dwells[0]).toMatchObject({ zeroBin: 32, dcBins: 3, window: "hann", frequency: 46.5e6 });
    });

    it.each([
      ["sonde.nc", /radiosonde.*no Doppler/],
      ["other.nc", /no Doppler data .*temperature/],
      ["odim.h5", /ODIM_H5.*CfRadial/],
      ["two-signs.nc", /standard_name.*comment.*positive-velocity option/],
      ["local.nc", /Local time.*time-zone option/],
      ["no-azimuth.nc", /no ray with .*azimuth/],
      ["arm-no-angles.nc", /elevation: is missing/],
      ["huge.nc", /spectra: .* more than the limit/],
    ])("are refused: %s", async (name, message) => expect((await refusalOf(file(name))).message).toMatch(message));
  });

  it.each(["packed-classic.nc", "arm.nc", "mst-0.nc"])("are the same after nccopy: %s", async (name) => {
    const original = await read(name);
    expect(await readObservation(copy(name, "-k", "nc4", "-d", "4", "-s"))).toEqual(original);
    expect(await readObservation(copy(name, "-k", "cdf5"))).toEqual(original);
  });

  describe("of NumPy", () => {
    it.each(["spectra.npy", "spectra-fortran.npy", "bare.npz"])("take a description: %s", async (name) => {
      expectSample((await readObservation([file(name), description()])).dwells, "spectra");
    });

    it("are not taken for velocities when spectra have their axes swapped", async () => {
      const unsaid = JSON.stringify({ ...JSON.parse(description()), holds: undefined });
      expect((await refusalOf([file("bins-first.npy"), unsaid])).message).toMatch(/holds: is needed/);
    });

    it("hold IQ as complex numbers", async () => {
      const { iq } = (await readObservation([description(), file("complex.npy")])).dwells[1];
      expect(iq).toEqual({ shape: [8, 16, 2], data: Float32Array.from({ length: 256 }, (_, i) => i + 256 - 600) });
    });

    it("need no description if the .npz has every field", async () => {
      const { site, dwells } = await read("velocities.npz");
      expect([site, dwells[0].mode]).toEqual([sample.SITE, "löw"]);
      expectSample(dwells, "velocities");
      expectSample((await read("spectra.npz")).dwells, "spectra");
      expectSample((await read("decibels.npz")).dwells, "spectra");
      expectSample((await read("toward.npz")).dwells, "velocities");
      expect((await read("long.npz")).dwells[4].iq.data.at(-1)).toBe(679);
    });

    it("are refused if pickled, damaged or too large", async () => {
      expect((await refusalOf([file("objects.npy"), description()])).message).toMatch(/pickled/);
      const flipped = file("velocities.npz").map((byte, i) => (i === 300 ? ~byte : byte));
      expect((await refusalOf(flipped)).message).toMatch(/damaged/);
      const error = await refusalOf(file("spectra.npz"), { limits: { bytes: 20_000 } });
      expect([file("spectra.npz").length < 20_000, error.code]).toEqual([true, "limit-exceeded"]);
    });
  });

  it.each([
    ["velocities", ["velocities.nc", "velocities-NETCDF3_CLASSIC.nc", "arm.nc", "velocities.npz"]],
    ["spectra", ["spectra.nc", "spectra-db.nc", "spectra.npz"]],
  ])("give the winds of the same %s in JSON", async (kind, names) => {
    const windsOf = async (input) =>
      (await retrieveWinds(await readObservation(input)))[0].levels.flatMap(({ u, v, w }) => [u, v, w]);
    const wanted = await windsOf(
      JSON.stringify(kind === "spectra" ? sample.spectraObservation() : sample.velocityObservation()),
    );
    for (const name of names) expect(await windsOf(file(name))).toEqual(near(wanted, 4));
  });

  it("never hand on the data of a compressed chunk that is damaged", async () => {
    const damaged = file("spectra.nc").map((byte, i, all) => (i === all.length - 3000 ? ~byte : byte));
    expect((await refusalOf(damaged)).message).toMatch(/damaged.*spectra/);
    expectSample((await read("spectra.nc")).dwells, "spectra");
  });

  it("do not hang on a damaged length in an HDF5 heap", async () => {
    const bytes = file("velocities.nc");
    const firstObject = bytes.indexOf("GCOL") + 16;
    expect((await refusalOf(bytes.fill(0, firstObject, firstObject + 16))).message).toMatch(/damaged at byte/);
  });

  it.each([
    "packed.nc",
    "packed-classic.nc",
    "arm.nc",
    "ragged.nc",
    "mst-0.nc",
    "arm-spectra.nc",
    "arm-moments.nc",
    "arm-consensus.nc",
    "velocities-rows.nc",
    "velocities.npz",
    "spectra.npz",
  ])("give an error or a result when cut or corrupted: %s", (name) => expectSurvives(file(name), { runs: 60 }), 60_000);
});
