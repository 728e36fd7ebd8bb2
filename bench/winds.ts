// Decoded data to winds with default settings, beside the textbook chain in NumPy, which does no cleaning.
import { existsSync, readFileSync } from "node:fs";
import type { WindLevel } from "../src/mod.ts";
import { loadLibrary } from "./built.ts";
import { outputOf, pathOf, pythonWith, SCENES } from "./programs.ts";
import { figure, judged, type Row, skipped, speedUp } from "./report.ts";
import type { Setup } from "./setup.ts";
import { inProcess, race } from "./timing.ts";

const TEXTBOOK = `${SCENES}/textbook.py`;
const CASES = [
  { scene: "five-beam", work: "spectra to winds, five-beam scene", factor: 5 },
  { scene: "five-beam-iq", work: "IQ to winds, five-beam-iq scene", factor: 3 },
];
/** The work differs from seed to seed, so the median ratio counts. */
const SEEDS = [1, 2, 3, 4, 101];
/** Milliseconds that the engine is given to compile the retrieval, as a station's or an archive's first periods give it. */
const WARM_UP = 3000;
const QINZHOU = pathOf("../../shared/data/qinzhou/radials.csv.gz");
const PROFILE_MILLISECONDS = 1;
/** m/s. The methods differ, so the winds agree only to about their standard errors. */
const MEDIAN_DIFFERENCE = 0.5;
/** One turn of the textbook chain starts Python and runs it ten times, so we take several for each of its. */
const OUR_TURNS_EACH = 6;

function checkWinds(ours: readonly WindLevel[], theirs: readonly { height: number; u: number; v: number }[]): void {
  const differences = theirs
    .map(({ height, u, v }) => {
      const level = ours.find((other) => Math.abs(other.height - height) < 1);
      return level?.quality === "good"
        ? Math.hypot(Number(level.u) - u, Number(level.v) - v)
        : Number.POSITIVE_INFINITY;
    })
    .sort((a, b) => a - b);
  const median = differences[differences.length >> 1];
  if (!(median <= MEDIAN_DIFFERENCE)) throw new Error(`The textbook chain's winds differ by ${median} m/s.`);
}

/** Our time and the textbook chain's, on the seed whose ratio of the two is the median. */
async function compare(scene: string, python: string, turns: number): Promise<number[]> {
  const { readObservation, retrieveWinds } = await loadLibrary();
  const files = SEEDS.map((seed) => outputOf(["node", `${SCENES}/run.mjs`, "--seeds", `${seed}`, scene]));
  const observations = await Promise.all(files.map((file) => readObservation(readFileSync(file))));
  for (const end = performance.now() + WARM_UP; performance.now() < end; )
    for (const observation of observations) await retrieveWinds(observation);
  const times: number[][] = [];
  for (const [i, file] of files.entries()) {
    const [profile] = await retrieveWinds(observations[i]);
    checkWinds(profile.levels, JSON.parse(outputOf([python, TEXTBOOK, "winds", file])).profiles[0].levels);
    const ours = async (): Promise<number> =>
      (await race([inProcess(() => retrieveWinds(observations[i]))], OUR_TURNS_EACH))[0];
    times.push(await race([ours, () => Number(outputOf([python, TEXTBOOK, "time", file]))], Math.ceil(turns / 4)));
  }
  return times.sort((a, b) => a[1] / a[0] - b[1] / b[0])[times.length >> 1];
}

/** Four days of a real MST radar: five beams of 160 gates, in periods of two dwells each. */
async function benchVelocities(turns: number): Promise<Row> {
  const row = {
    work: "radial velocities to winds, Qinzhou",
    against: "",
    target: `${PROFILE_MILLISECONDS} ms a profile`,
  };
  if (!existsSync(QINZHOU)) return { ...row, result: skipped("../shared/data") };
  const { readObservation, retrieveWinds } = await loadLibrary();
  const observation = await readObservation(readFileSync(QINZHOU));
  const profiles = await retrieveWinds(observation);
  const [total] = await race([inProcess(() => retrieveWinds(observation))], Math.ceil(turns / 2));
  const each = total / profiles.length;
  return { ...row, result: judged(`${figure(each)} ms`, each <= PROFILE_MILLISECONDS) };
}

export async function benchWinds({ turns }: Setup): Promise<Row[]> {
  const numpy = pythonWith("numpy");
  const rows: Row[] = [];
  for (const { scene, work, factor } of CASES) {
    const row = { work, against: "textbook.py", target: `${factor}× as fast` };
    if (numpy && existsSync(TEXTBOOK)) {
      const [ours, theirs] = await compare(scene, numpy.python, turns);
      rows.push({ ...row, result: speedUp(ours, theirs, factor) });
    } else {
      rows.push({ ...row, result: skipped(numpy ? "../shared/scenes" : "NumPy") });
    }
  }
  return [...rows, await benchVelocities(turns)];
}
