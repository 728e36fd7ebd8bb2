import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { assessHealth, writeHealth } from "../../../src/mod.ts";
import { processObservation } from "../../../src/pipeline/retrieve.ts";
import { processorSettings } from "../../../src/pipeline/settings.ts";
import { HealthMonitor } from "../../../src/products/health/monitor.ts";
import { simulate } from "../../../src/simulate/mod.ts";
import { faultyRadar, veering } from "../../support/faulty-radar.ts";
import { RADIANS, THREE_BEAMS } from "../../support/radars.ts";

const healthOf = (radar) => assessHealth(faultyRadar(radar));
const statuses = ({ beams }) => beams.map(({ status }) => status).join(" ");
const simulated = (layout, options) => assessHealth(simulate(layout, { cycles: 6, bins: 64, ...options }).observation);
const written = async (health, options) => new TextDecoder().decode(await writeHealth(health, options));

describe("measures", () => {
  test("a stuck beam's residual is the wind that it misses", async () => {
    const { beams } = await healthOf({ wind: () => [12, 5, 0], fault: { pointing: [90, 90] } });
    expect(beams[2].meanResidual).toBeCloseTo(-12 * Math.cos(75 * RADIANS), 1);
    expect(beams[1]).toMatchObject({ status: "ok", echoShare: 1, noise: null, interferenceShare: 0 });
    expect(beams[1].meanResidual).toBeCloseTo(0, 1);
    expect(beams[1].greatestHeight).toBeCloseTo(3100, -1);
  });

  test("noise is in dB, and more gain is no fault", async () => {
    const { observation } = simulate("profiler", { cycles: 6, bins: 64 });
    const dwells = observation.dwells.map((dwell) =>
      dwell.azimuth === 90
        ? { ...dwell, spectra: { ...dwell.spectra, data: dwell.spectra.data.map((x) => 100 * x) } }
        : dwell,
    );
    const health = await assessHealth({ ...observation, dwells });
    expect(health.beams[2].noise - health.beams[1].noise).toBeCloseTo(20, 0);
    expect(statuses(health)).toBe("ok ok ok ok ok");
  });

  test("interference and a receiver's offsets are reported", async () => {
    expect((await simulated("profiler", { interference: true })).beams[0].interferenceShare).toBeGreaterThan(0.5);
    const { beams } = await simulated("hybrid", { directSignal: true, frequencyOffset: [3, -2] });
    expect(beams.map(({ frequencyOffset: hz }) => hz && Math.round(hz))).toEqual([null, 3, -2]);
    expect(beams[1].verdict).toMatch(/receiver was off by (3|2\.9)/);
  });
});

describe("status", () => {
  test.each(["dead", "noisy", "stuck"])("names the simulator's %s beam", async (fault) => {
    expect(statuses(await simulated("profiler", { fault, faultyLink: 1 }))).toBe(`ok ${fault} ok ok ok`);
  });

  test.each(["dead", "noisy"])("names a hybrid's %s receiver", async (fault) => {
    expect(statuses(await simulated("hybrid", { fault, faultyLink: 2 }))).toBe(`ok ok ${fault}`);
  });

  test("says when a fault began and ended", async () => {
    const { beams } = await healthOf({ periods: 8, fault: { isDead: true, from: 2, to: 5 } });
    expect(beams[2].periods.map(({ status }) => status).join(" ")).toBe("ok ok dead dead dead ok ok ok");
    expect(beams[2].verdict).toContain("3 of 8 periods from 2026-03-01 13:00 UTC to 2026-03-01 14:28 UTC");
  });

  test("one period of many is mentioned, but is no fault", async () => {
    const { beams } = await healthOf({ periods: 6, fault: { isDead: true, from: 2, to: 3 } });
    expect(beams[2]).toMatchObject({ status: "ok", verdict: expect.stringContaining("seemed dead in 1 of 6") });
  });

  test("of two beams that cannot be told apart, one is named, and both verdicts say so", async () => {
    const { beams } = await healthOf({ periods: 4, wind: () => [14, 3, 0], fault: { sign: -1 } });
    expect(beams.filter(({ status }) => status !== "ok")).toHaveLength(1);
    expect(beams.filter(({ verdict }) => /check both/.test(verdict)).map(({ azimuth }) => azimuth)).toEqual([90, 270]);
  });
});

describe("on three beams", () => {
  const beams = THREE_BEAMS;
  const flat = () => 10;
  const stuck = { pointing: [90, 90] };

  test.each([
    ["stuck", "from its gates' heights", { fault: stuck, periods: 2 }],
    ["stuck", "from its sudden start", { fault: { ...stuck, from: 1 }, periods: 4, snr: flat }],
    [
      "stuck",
      "as the wind turns",
      { fault: stuck, periods: 10, snr: flat, wind: (_, i) => [12 * Math.sin(i / 3), 12 * Math.cos(i / 3), 0] },
    ],
    ["reversed", "from its sudden start", { fault: { sign: -1, from: 1 }, periods: 4 }],
  ])("a %s beam is found %s", async (status, _, radar) => {
    const wind = (height) => [veering(height)[0], 9, 0];
    expect(statuses(await healthOf({ beams, wind, ...radar }))).toBe(`ok ok ${status}`);
  });

  test.each([undefined, flat])("a true wind along the other beam is no fault, however long it lasts", async (snr) => {
    const health = await healthOf({ beams, snr, periods: 12, wind: (height, i) => [0, 6 + i + height / 300, 0] });
    expect(statuses(health)).toBe("ok ok ok");
    expect(health.beams[2].verdict).toContain("either the wind blows square across it, or");
    expect(health.beams[1].verdict).toContain("too few beams");
  });

  test("a front that mirrors the low winds is no fault", async () => {
    const wind = (height, i) => [10, i > 1 && height < 600 * i ? -10 : 10, 0];
    expect(statuses(await healthOf({ beams, periods: 8, wind }))).toBe("ok ok ok");
  });
});

test("a monitor reports as periods arrive, and can forget old ones", async () => {
  const radar = faultyRadar({ periods: 6, fault: { isDead: true, to: 3 } });
  const monitor = new HealthMonitor();
  const reports = await processObservation(radar, processorSettings(), (period) => {
    monitor.add(period);
    return monitor.report({});
  });
  expect(reports.map(({ beams }) => beams[2].periods.length)).toEqual([1, 2, 3, 4, 5, 6]);
  monitor.keepBetween(Date.parse("2026-03-01T13:30Z"), Infinity);
  expect(monitor.report({})).toMatchObject({ start: "2026-03-01T13:30:00Z" });
  expect(statuses(monitor.report({}))).toBe("ok ok ok ok ok");
});

describe("formats", async () => {
  const radar = faultyRadar({ periods: 2, fault: { isDead: true } });
  const mode = "=<b>\u001b";
  const health = await assessHealth({ ...radar, dwells: radar.dwells.map((dwell) => ({ ...dwell, mode })) });

  test("CSV has each beam in all and by period", async () => {
    const { data } = Papa.parse(await written(health, { format: "csv" }), { header: true, skipEmptyLines: true });
    expect(data).toHaveLength(15);
    expect(data[6]).toMatchObject({
      beam: "3",
      span: "all",
      status: "dead",
      echoShare: "0",
      verdict: health.beams[2].verdict,
    });
    expect(data[8]).toMatchObject({ span: "period", start: "2026-03-01T12:30:00Z", mode: "'=<b>\\u001b" });
  });

  test("the table and the figure give the verdicts, and keep a mode's name as text", async () => {
    const table = await written(health, { format: "table", byPeriod: true });
    expect(table).toContain("Beam 3 (azimuth 90°, elevation 75°). Dead:");
    expect(table).toContain("Each of beams 1, 2, 4, 5. No fault was found.");
    expect(table.match(/^2026-03-01T12:30:00Z/gm)).toHaveLength(5);
    expect(table).not.toContain("\u001b");
    const svg = await written(health, { format: "svg" });
    expect(svg.match(/class="dead"/g)).toHaveLength(1);
    expect(svg).not.toMatch(/<b>|NaN/);
  });

  test("other things are refused", async () => {
    await expect(writeHealth(radar)).rejects.toThrow("assessHealth");
    await expect(assessHealth(radar, { chain: "classic" })).rejects.toMatchObject({ code: "invalid-option" });
  });
});
