// Records the gates of one dwell as IQ, spectra or velocities.
import type { Dwell, DwellHeader, NumericArray, VelocityDwell } from "../observation/model.ts";
import { toDecibels } from "../statistics.ts";
import { frequencyOf } from "./gate.ts";
import type { SimulationSettings } from "./options.ts";
import type { Radar } from "./radar.ts";
import type { Random } from "./random.ts";
import { drawSeries } from "./series.ts";
import type { GateSignal } from "./signal.ts";
import { SpectrumSource } from "./spectrum.ts";
import { drawMoments, type Reported } from "./velocities.ts";

type Header = DwellHeader & { readonly sampleInterval: number };
/** The signals are in units of the noise, whose own power is `noise`. */
export type Receiver = (header: Header, gates: readonly GateSignal[], random: Random, noise: number) => Dwell;

function scaled(data: Float32Array, factor: number): Float32Array {
  return factor === 1 ? data : data.map((value) => value * factor);
}

function iqReceiver({ bins, averages, coherentIntegrations, isNoiseless }: Radar): Receiver {
  const series = new Float64Array(2 * bins * averages);
  return (header, gates, random, noise) => {
    const data = new Float32Array(gates.length * series.length);
    gates.forEach((gate, level) => {
      drawSeries(series, gate, coherentIntegrations, random, isNoiseless ? 0 : 1);
      data.set(series, level * series.length);
    });
    return { ...header, bins, iq: { shape: [gates.length, bins * averages, 2], data: scaled(data, Math.sqrt(noise)) } };
  };
}

function spectraReceiver(radar: Radar): Receiver {
  const { bins, averages } = radar;
  const source = new SpectrumSource(radar);
  return (header, gates, random, noise) => {
    const data = new Float32Array(gates.length * bins);
    for (const [level, gate] of gates.entries())
      source.draw(data.subarray(level * bins, (level + 1) * bins), gate, random);
    return { ...header, averages, window: "hann", spectra: { shape: [gates.length, bins], data: scaled(data, noise) } };
  };
}

function velocityReceiver(radar: Radar): Receiver {
  const perCycle = 1 / frequencyOf(radar, -1);
  return (header, gates, random) => {
    const echoes = gates.map((gate) => drawMoments(gate, radar, random));
    const column = (read: (echo: Reported) => number): NumericArray => ({
      shape: [gates.length],
      data: Float32Array.from(echoes, (echo) => (echo ? read(echo) : Number.NaN)),
    });
    return {
      ...header,
      velocities: column(({ frequency }) => -frequency * perCycle),
      snr: column(({ power }) => toDecibels(power)),
      width: column(({ width }) => width * perCycle),
      errors: column(({ error }) => error * perCycle),
      ...(echoes.some((echo) => echo?.isAliased) && { nyquistVelocity: perCycle / 2 }),
    };
  };
}

/** Where any velocity has folded, every dwell states the Nyquist velocity, so that the field does not tell which. */
export function withNyquistVelocity(dwells: Dwell[]): Dwell[] {
  const folded = dwells.find((dwell): dwell is VelocityDwell => "nyquistVelocity" in dwell);
  return folded ? dwells.map((dwell) => ({ ...dwell, nyquistVelocity: folded.nyquistVelocity })) : dwells;
}

export function receiverOf(radar: Radar, level: SimulationSettings["level"]): Receiver {
  return { iq: iqReceiver, spectra: spectraReceiver, velocities: velocityReceiver }[level](radar);
}
