// What a link's flaws do to the signals in its gates.
import { fromDecibels } from "../statistics.ts";
import type { Flaws } from "./faults.ts";
import { diffuseEcho } from "./gate.ts";
import type { Radar } from "./radar.ts";
import type { Random } from "./random.ts";
import { type GateSignal, rangeWeight, tone } from "./signal.ts";

/** At zero range: dB by which the echoes are weakened, and the SNR of the transmitter's ringing. Its width in m/s. */
const RECOVERY = { loss: 60, ringing: 40, width: 0.3 };

function amplified({ diffuse, coherent }: GateSignal, gain: number): GateSignal {
  const logGain = Math.log(gain) / 2;
  return {
    diffuse: diffuse.map((echo) => ({ ...echo, power: echo.power * gain })),
    coherent: coherent.map((one) => ({ ...one, logAmplitude: (sample) => one.logAmplitude(sample) + logGain })),
  };
}

/** As when I and Q are swapped. */
function reversed({ diffuse, coherent }: GateSignal): GateSignal {
  return {
    diffuse: diffuse.map((echo) => ({ ...echo, frequency: -echo.frequency })),
    coherent: coherent.map((one) => ({ ...one, turns: (sample) => -one.turns(sample) })),
  };
}

/** `seconds` is the time of the dwell's middle. */
function detuned({ diffuse, coherent }: GateSignal, flaws: Flaws, radar: Radar, seconds: number): GateSignal {
  const shift = (flaws.frequencyOffset + flaws.frequencyDrift * seconds) * radar.sampleInterval;
  const drift = flaws.frequencyDrift * radar.sampleInterval ** 2;
  const oscillator = tone(1, shift - (drift * radar.bins * radar.averages) / 2, 0, drift);
  return {
    diffuse: diffuse.map((echo) => ({ ...echo, frequency: echo.frequency + shift })),
    coherent: coherent.map((one) => ({ ...one, turns: (sample) => one.turns(sample) + oscillator.turns(sample) })),
  };
}

/** `left` is the share of the recovery that is still to come. Loss and ringing both fall evenly in dB. */
function recovering(signal: GateSignal, left: number, radar: Radar): GateSignal {
  const weakened = amplified(signal, fromDecibels(-RECOVERY.loss * left));
  weakened.diffuse.push(diffuseEcho(radar, fromDecibels(RECOVERY.ringing * left), 0, RECOVERY.width));
  return weakened;
}

/** The flaws of one link in one dwell. */
export class Electronics {
  /** The fault, once it has begun. */
  readonly fault: Flaws["fault"];
  /** The power of the noise, against that of a sound link. */
  readonly noise: number;
  readonly #flaws: Flaws;
  readonly #radar: Radar;
  readonly #seconds: number;
  readonly #directTurns: number;

  /** `seconds` is the time of the dwell's middle. */
  constructor(flaws: Flaws, radar: Radar, seconds: number, random: Random) {
    this.fault = flaws.fault && seconds >= 60 * flaws.fault.after ? flaws.fault : undefined;
    this.noise = this.fault?.kind === "noisy" ? fromDecibels(this.fault.noise) : 1;
    this.#flaws = flaws;
    this.#radar = radar;
    this.#seconds = seconds;
    this.#directTurns = random.uniform();
  }

  /** What is recorded of the signals in a gate `beyond` metres past the direct signal, in units of this link's noise. */
  record(arriving: GateSignal, beyond: number): GateSignal {
    if (this.fault?.kind === "dead") return { diffuse: [], coherent: [] };
    const { directSnr, blindRange, frequencyOffset, frequencyDrift } = this.#flaws;
    let signal = arriving;
    const direct =
      directSnr === undefined ? 0 : fromDecibels(directSnr) * rangeWeight(beyond / this.#radar.plan.gateDepth);
    if (direct > 0) signal = { ...signal, coherent: [...signal.coherent, tone(direct, 0, this.#directTurns)] };
    if (blindRange !== undefined && beyond < blindRange)
      signal = recovering(signal, 1 - beyond / blindRange, this.#radar);
    if (frequencyOffset !== 0 || frequencyDrift !== 0)
      signal = detuned(signal, this.#flaws, this.#radar, this.#seconds);
    if (this.fault?.kind === "reversed") signal = reversed(signal);
    return this.noise === 1 ? signal : amplified(signal, 1 / this.noise);
  }
}
