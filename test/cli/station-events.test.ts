// Whatever happens at a station, a stored profile stays, and is never replaced by one from fewer dwells.
import { chmodSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Journal } from "../../src/cli/watch/journal.ts";
import { OutputFiles } from "../../src/cli/watch/output-files.ts";
import { readProfiles } from "../../src/mod.ts";
import { randomNumbers } from "../support/radars.ts";
import { stationWith } from "./live-station.ts";
import { observed, part, shifted } from "./run.ts";

const RUNS = Number(process.env.STATION_RUNS ?? 12);
const EVENTS = 40;
const PERIOD = 1_800_000;
/** A file is a quarter of an hour of ten dwells. */
const quarter = observed({ minutes: 15, cycles: 2, start: "2026-03-01T22:00:00Z" });
const fewGates = {
  ...quarter,
  dwells: quarter.dwells.map(({ time, duration, azimuth, elevation, ranges, velocities }) => ({
    ...{ time, duration, azimuth, elevation },
    ranges: ranges.slice(0, 4),
    velocities: { shape: [4], data: velocities.data.slice(0, 4) },
  })),
};

async function play(seed) {
  const { uniform } = randomNumbers(seed);
  const pick = (list) => list[Math.floor(uniform() * list.length)];
  const name = pick(["{date}.json", "{date}.nc", "{site}/{date}.json", "{date}T{hour}.json"]);
  let folder = "out";
  const { put, update, restart, path, run } = await stationWith({}, `${folder}/${name}`);
  let [site, slot] = [quarter.site, 0];
  const late = [];
  const fileAt = (at) => ({ ...shifted(fewGates, at / 4), site });
  const deliver = (at) => put(`${at}.json`, fileAt(at));
  const anyInput = (act) => {
    const input = pick(readdirSync(path("in")));
    return input && act(path(`in/${input}`), input);
  };
  const state = () =>
    path(`${folder}/${readdirSync(path(folder)).find((each) => /^\.braggwind-watch-\w+$/.test(each))}`);
  const next = () => deliver(slot++);
  const kill = (owner, method) => async () => {
    const [original, survives] = [owner.prototype[method], pick([0, 1, 2, 3])];
    const spy = vi.spyOn(owner.prototype, method).mockImplementation(function (...given) {
      if (spy.mock.calls.length > survives) throw new Error("killed");
      return original.apply(this, given);
    });
    await next().catch((error) => expect(error.message).toBe("killed"));
    spy.mockRestore();
    await restart();
  };
  const events = {
    next,
    twoMore: () => next().then(next),
    heldBack: () => late.push(slot++),
    late: () => late.length > 0 && deliver(late.shift()),
    tenDaysPass() {
      slot += 960;
    },
    inputGoes: () => anyInput((input) => rmSync(input)),
    inputShrinks: () => slot > 0 && put(`${slot - 1}.json`, part(fileAt(slot - 1), 0, 5)),
    inputIsDamaged: () => anyInput((input) => writeFileSync(input, readFileSync(input).subarray(0, 99))),
    permissionsChange: () => readdirSync(path("in")).map((input) => chmodSync(path(`in/${input}`), 0o640)),
    siteIsRenamed() {
      site = { ...site, name: `Hill ${slot}` };
    },
    altitudeIsCorrected() {
      site = { ...site, altitude: site.altitude + 7 };
    },
    async straysCome() {
      const stray = { ...fileAt(slot), site: { name: "Elsewhere", latitude: 10, longitude: 10 } };
      for (let i = 0; i < 6; i++) await put(`stray-${slot}-${i}.json`, shifted(stray, i / 4));
    },
    clockIsYearsAhead: () => put(`ahead-${slot}.json`, fileAt(slot + 2e6)),
    radarIsQuiet: () => update(Date.now() + 3 * PERIOD),
    restart: () => restart(),
    async outputsAreMoved() {
      // A station is stopped for that.
      await restart("unused/{date}.json");
      renameSync(path(folder), path(`${folder}+`));
      folder += "+";
      await restart(`${folder}/${name}`);
    },
    async stateIsDamaged() {
      writeFileSync(`${state()}/state.json`, pick(["{}", "", "[1"]));
      await restart();
    },
    async stateIsDeleted() {
      rmSync(state(), { recursive: true });
      await restart();
    },
    windsRunsOnOneFile: () =>
      anyInput((_, input) => /^\d/.test(input) && run(`winds in/${input} -o ${folder}/${name}`)),
    killedAtTheJournal: kill(Journal, "write"),
    killedAtTheOutputs: kill(OutputFiles, "flush"),
  };

  /** By period, the most dwells in a stored profile. */
  async function stored() {
    const counts = new Map();
    const files = readdirSync(path(folder), { recursive: true }).filter((file) => /^[^.]*\.(json|nc)$/.test(file));
    for (const file of files) {
      for (const { start, radar } of (await readProfiles(readFileSync(path(`${folder}/${file}`)))).profiles) {
        const period = Math.floor(Date.parse(start) / PERIOD);
        counts.set(period, Math.max(counts.get(period) ?? 0, radar.dwellCount));
      }
    }
    return counts;
  }

  await events.twoMore();
  const story = [];
  let before = await stored();
  for (let i = 0; i < EVENTS; i++) {
    story.push(uniform() < 0.3 ? "next" : pick(Object.keys(events)));
    await events[story.at(-1)]();
    await update();
    const now = await stored();
    const lost = [...before].filter(([period, count]) => !(now.get(period) >= count));
    expect(lost, `${name}: ${story}`).toEqual([]);
    before = now;
  }
  // It is still at work: the next whole period is stored.
  slot += slot % 2;
  const period = Math.floor(Date.parse(fileAt(slot).dwells[0].time) / PERIOD);
  await events.twoMore();
  expect((await stored()).get(period), `${name}: ${story}`).toBe(20);
}

test.each(Array.from({ length: RUNS }, (_, i) => i + 1))("no stored profile is lost, with seed %i", play, 60_000);
