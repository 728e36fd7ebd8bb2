// A batch of five-beam inversions with their covariances, beside NumPy's batched solver.
import { InversionBatch } from "../src/kernel/solver.ts";
import { ownKernels } from "./built.ts";
import { pathOf, pythonWith, startPeer } from "./programs.ts";
import { type Row, skipped, speedUp } from "./report.ts";
import type { Setup } from "./setup.ts";
import { checkAgreement, inProcess, race } from "./timing.ts";

/** Some two days of half-hour profiles with 100 levels. */
const PROBLEMS = 10_000;
const BEAMS = 5;
const FACTOR = 5;

/** A beam's Bragg vector, radial velocity and variance, different in every problem. */
function beamOf(problem: number, beam: number): number[] {
  const tilt = beam === 0 ? 0 : 0.26 + 0.05 * Math.sin(problem);
  const azimuth = problem + (beam * Math.PI) / 2;
  const bragg = [Math.sin(tilt) * Math.sin(azimuth), Math.sin(tilt) * Math.cos(azimuth), Math.cos(tilt)];
  return [...bragg, 3 * Math.sin(problem * (beam + 1)), 0.1 + 0.05 * Math.cos(problem + beam)];
}

export async function benchSolver({ scratch, turns }: Setup): Promise<Row[]> {
  const numpy = pythonWith("numpy");
  const row = {
    work: `${PROBLEMS.toLocaleString("en")} inversions with covariances`,
    against: numpy ? `NumPy ${numpy.version}` : "NumPy",
    target: `${FACTOR}× as fast`,
  };
  if (!numpy) return [{ ...row, result: skipped("NumPy") }];

  const beams = Array.from({ length: PROBLEMS * BEAMS }, (_, i) => beamOf(Math.floor(i / BEAMS), i % BEAMS));
  const batch = new InversionBatch(PROBLEMS, BEAMS);
  for (const [i, [east, north, up, velocity, variance]] of beams.entries()) {
    batch.set(Math.floor(i / BEAMS), i % BEAMS, [east, north, up], velocity, variance);
  }
  const kernels = await ownKernels();
  const command = [numpy.python, pathOf("peers/numpy_solver.py"), `${PROBLEMS}`, `${BEAMS}`];
  const peer = await startPeer(command, Float64Array.from(beams.flat()), scratch);
  try {
    const { u, v, w, uu, vv, ww, uv, uw, vw } = batch.solve(kernels);
    const found = [u, v, w, uu, vv, ww, uv, uw, vw].flatMap((column) => [...column]);
    checkAgreement("NumPy", found, new Float64Array(peer.result), 1e-9);
    const [ours, theirs] = await race([inProcess(() => batch.solve(kernels)), peer.time], turns);
    return [{ ...row, result: speedUp(ours, theirs, FACTOR) }];
  } finally {
    await peer.stop();
  }
}
