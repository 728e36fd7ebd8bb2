// IQ to averaged spectra, beside four FFT libraries doing the same work: mean removal, window, transform and power.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { IqDwell } from "../src/observation/model.ts";
import { momentSettings } from "../src/options/retrieval.ts";
import { simulate } from "../src/simulate/mod.ts";
import { estimateSpectra } from "../src/spectra/estimate.ts";
import { ownKernels } from "./built.ts";
import { type Peer, pathOf, pythonWith, RUNTIME, startPeer, succeeds } from "./programs.ts";
import { figure, judged, type Row, skipped } from "./report.ts";
import type { Setup } from "./setup.ts";
import { checkAgreement, inProcess, race } from "./timing.ts";

const LENGTHS = [64, 128, 256, 512, 1024];
/** Float32 rounding, in sums taken in different orders. */
const TOLERANCE = 1e-3;

interface Library {
  readonly name: string;
  /** How many times as fast we mean to be. Under 1, it is a limit that we mean to stay near. */
  readonly factor: number;
  /** Absent if it is not installed. */
  readonly command: readonly string[] | undefined;
}

function inJavaScript(name: string, dependency: string): string[] | undefined {
  const isInstalled = existsSync(pathOf(`../node_modules/${dependency}`));
  return isInstalled ? [...RUNTIME, pathOf("peers/javascript_spectra.mjs"), name] : undefined;
}

function libraries({ scratch }: Setup): Library[] {
  const scipy = pythonWith("scipy");
  const inScipy = (name: string, method: string): Library => ({
    name: ["SciPy", scipy?.version, name].filter(Boolean).join(" "),
    factor: 3,
    command: scipy && [scipy.python, pathOf("peers/scipy_spectra.py"), method],
  });
  const fftw = join(scratch, "fftw_spectra");
  const compile = ["cc", "-O3", "-march=native", pathOf("peers/fftw_spectra.c"), "-o", fftw, "-lfftw3f", "-lm"];
  return [
    { name: "fft.js", factor: 6, command: inJavaScript("fft.js", "fft.js") },
    { name: "pffft-wasm with SIMD", factor: 3, command: inJavaScript("pffft", "@echogarden/pffft-wasm") },
    inScipy("`signal.welch`", "welch"),
    inScipy("`fft`, batched", "fft"),
    { name: "native FFTW", factor: 1 / 2.5, command: succeeds(compile) ? [fftw] : undefined },
  ];
}

/** One simulated dwell of 4096 samples a gate, as a 16-bit receiver would give it. */
function int16Dwell(): IqDwell {
  const [dwell] = simulate("profiler", { level: "iq", bins: 128, averages: 32, cycles: 1, snr: 0 }).observation.dwells;
  const { shape, data } = (dwell as IqDwell).iq;
  const peak = Float64Array.from(data).reduce((most, value) => Math.max(most, Math.abs(value)));
  return { ...(dwell as IqDwell), iq: { shape, data: Int16Array.from(data, (value) => (1000 * value) / peak) } };
}

/** Microseconds a segment: ours, then each library's, NaN where it is not installed. */
async function timeLength(dwell: IqDwell, bins: number, all: Library[], setup: Setup): Promise<number[]> {
  const kernels = await ownKernels();
  const settings = momentSettings({ bins, overlap: setup.overlap, transientFilter: false });
  const ours = (): ArrayLike<number> => estimateSpectra(kernels, dwell, settings).dwell.spectra.data;
  const [gates, samples] = dwell.iq.shape;
  const hop = bins - Math.floor(bins * setup.overlap);
  const sizes = [gates, samples, bins, hop].map(String);
  const peers: (Peer | undefined)[] = [];
  try {
    for (const { name, command } of all) {
      const peer = command && (await startPeer([...command, ...sizes], dwell.iq.data, setup.scratch));
      peers.push(peer);
      if (peer) checkAgreement(name, ours(), new Float32Array(peer.result), TOLERANCE);
    }
    const contenders = [inProcess(ours), ...peers.map((peer) => peer?.time ?? (() => Number.NaN))];
    const segments = gates * (1 + Math.floor((samples - bins) / hop));
    return (await race(contenders, setup.turns)).map((milliseconds) => (1000 * milliseconds) / segments);
  } finally {
    for (const peer of peers) await peer?.stop();
  }
}

export async function benchSpectra(setup: Setup): Promise<Row[]> {
  const all = libraries(setup);
  const dwell = int16Dwell();
  const times: number[][] = [];
  for (const bins of LENGTHS) times.push(await timeLength(dwell, bins, all, setup));

  const work = `IQ to spectra of ${LENGTHS.join(", ")} bins`;
  const compared = all.map(({ name, factor }, i): Row => {
    const ratios = times.map(([ours, ...theirs]) => theirs[i] / ours);
    const shown = ratios.map((ratio) => (factor < 1 ? 1 / ratio : ratio).toFixed(1)).join(", ");
    return {
      work,
      against: name,
      target: factor < 1 ? `at most ${1 / factor}× its time` : `${factor}× as fast`,
      result: ratios.some(Number.isNaN) ? skipped(name) : judged(`${shown}×`, Math.min(...ratios) >= factor),
    };
  });
  const own = `${times.map(([ours]) => figure(ours)).join(", ")} µs a segment`;
  return [{ work, against: "", target: "", result: own }, ...compared];
}
