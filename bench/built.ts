// The package as users get it, and the data that the benchmark gives it.
import { exampleLayout } from "../src/design/mod.ts";
import { compileKernels } from "../src/kernel/compile.ts";
import { Kernels } from "../src/kernel/load.ts";
import type { Observation } from "../src/mod.ts";
import { type SimulationOptions, simulate } from "../src/simulate/mod.ts";

const built = (name: string): string => new URL(`../dist/${name}`, import.meta.url).href;

export const loadLibrary = (): Promise<typeof import("../src/mod.ts")> => import(built("mod.js"));
export const loadEndpoint = (): Promise<typeof import("../edge/mod.ts")> => import(built("edge.js"));

/** Kernels apart from the library's, so that the memory of those tells only of retrievals. */
export const ownKernels = async (): Promise<Kernels> => new Kernels(await compileKernels());

/** A five-beam profiler with `gates` gates up to 5 km. By default, ten cycles of 128-bin spectra: 1.7 MB as a file. */
export function profilerData(gates: number, options: SimulationOptions = {}): Observation {
  const step = 5000 / gates;
  const layout = { ...exampleLayout("profiler"), heights: { from: 150, to: 150 + (gates - 0.5) * step, step } };
  const snr = (height: number): number => 15 - height / 110;
  return simulate(layout, { bins: 128, averages: 32, cycles: 10, snr, ...options }).observation;
}
