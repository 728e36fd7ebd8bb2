// One receiver's chunks of samples to its dwells of gated IQ.
import { BraggwindError, fieldError } from "../errors.ts";
import { baselineOf } from "../geometry/link.ts";
import { loadReceiverKernels, type Samples, sampleTypeOf } from "../kernel/pulse-folder.ts";
import { LIGHT_SPEED } from "../observation/dwell.ts";
import type { IqDwell, Place, Site } from "../observation/model.ts";
import { formatTime } from "../observation/time.ts";
import type { Receiver, Transmitter } from "../options/station.ts";
import { Channel, type ChannelDwell, TIMESTAMP_ERROR } from "./channel.ts";
import { parseNanoseconds } from "./nanoseconds.ts";
import { FIRST_GATE, type Plan, planOf } from "./plan.ts";

/** Some of a radio's samples. */
export interface SampleChunk {
  /** I and Q in turn. They are used before the next chunk is asked for, so one buffer may serve for all. */
  readonly samples: Samples;
  /** Complex samples in a second. */
  readonly sampleRate: number;
  /** Hz to which the radio is tuned. By default the transmitter's frequency. */
  readonly tuning?: number;
  /** Of the first sample: ISO 8601, or nanoseconds since 1970. Without it, the chunk follows the last with no gap. */
  readonly time?: string | bigint;
  /** Samples that the radio says it lost before this chunk. */
  readonly lostSamples?: number;
}

/** The transmitter stands at the site. */
export interface Radio {
  readonly site: Site;
  readonly transmitter: Transmitter;
  readonly receiver: Receiver;
}

interface Stream {
  /** What would need other channels if it changed. */
  readonly key: string;
  readonly plan: Plan;
  readonly locked: Channel;
  /** For a receiver whose clock is exact, in case it does not hear the transmitter. */
  readonly timed?: Channel;
}

export class Decoder {
  readonly #module: WebAssembly.Module;
  readonly #radio: Radio;
  readonly #place: Place | undefined;
  readonly #baseline: number;
  /** Nanoseconds since 1970. */
  readonly #firstPulse: bigint;
  #stream: Stream | undefined;

  private constructor(module: WebAssembly.Module, radio: Radio) {
    const { site, transmitter, receiver } = radio;
    [this.#module, this.#radio] = [module, radio];
    this.#baseline = baselineOf(
      { azimuth: 0, elevation: 90, receiver: receiver.place },
      site,
      `receivers.${receiver.name}`,
    );
    this.#place = this.#baseline > 0 ? receiver.place : undefined;
    this.#firstPulse = parseNanoseconds(transmitter.firstPulse ?? "") ?? 0n;
  }

  static async open(radio: Radio): Promise<Decoder> {
    return new Decoder(await loadReceiverKernels(), radio);
  }

  #openStream(key: string, type: number, sampleRate: number, tuning: number): Stream {
    const { transmitter, receiver } = this.#radio;
    const plan = planOf(transmitter, sampleRate);
    const detuning = transmitter.frequency - tuning;
    if (!(Math.abs(detuning) < sampleRate / 2)) {
      const problem = `is tuned to ${tuning / 1e6} MHz, so it cannot hear the station file's frequency of ${transmitter.frequency / 1e6} MHz`;
      throw new BraggwindError("invalid-data", `it ${problem}`);
    }
    const sign = receiver.reverseDoppler ? -1 : 1;
    const perHertz = (2 * Math.PI * sign) / sampleRate;
    const isExact = receiver.clock === "gps";
    const settings = {
      plan,
      sign,
      isExact,
      tuning: { turn: perHertz * detuning, errorPerTurn: -1 / (perHertz * transmitter.frequency) },
    };
    const timed = isExact
      ? new Channel(this.#module, type, { ...settings, travelTime: this.#baseline / LIGHT_SPEED })
      : undefined;
    return { key, plan, locked: new Channel(this.#module, type, settings), timed };
  }

  /** Seconds since the first pulse. */
  #timeOf({ time }: SampleChunk): number | undefined {
    const nanoseconds = typeof time === "string" ? parseNanoseconds(time) : time;
    if (time !== undefined && typeof nanoseconds !== "bigint") {
      throw fieldError("invalid-data", "time", "expected ISO 8601, or nanoseconds since 1970 as a bigint");
    }
    return nanoseconds === undefined ? undefined : Number(nanoseconds - this.#firstPulse) / 1e9;
  }

  /** Gives the dwells that it completes. */
  add(chunk: SampleChunk): IqDwell[] {
    const { samples, sampleRate, tuning = this.#radio.transmitter.frequency, lostSamples = 0 } = chunk;
    const type = sampleTypeOf(samples);
    if (type < 0 || samples.length % 2 !== 0) {
      throw fieldError(
        "invalid-data",
        "samples",
        "expected whole pairs of I and Q in an Int8Array, Uint8Array, Int16Array or Float32Array",
      );
    }
    const key = `${type} ${sampleRate} ${tuning}`;
    const [stated, expected] = [this.#timeOf(chunk), this.#stream?.locked.time];
    const time = stated ?? Number(expected) + lostSamples / sampleRate;
    if (Number.isNaN(time)) throw fieldError("invalid-data", "time", "is missing from the first samples");
    const isNew = key !== this.#stream?.key;
    const ended = isNew ? this.end() : [];
    if (isNew || !this.#stream) this.#stream = this.#openStream(key, type, sampleRate, tuning);
    const { locked, timed } = this.#stream;
    for (const channel of timed ? [locked, timed] : [locked]) {
      const tolerance = channel === timed ? 0.5 / sampleRate : 2 * TIMESTAMP_ERROR;
      const isApart = stated !== undefined && Math.abs(stated - channel.time) > tolerance;
      if (isNew || lostSamples > 0 || isApart)
        channel.restart(stated ?? (isNew ? time : channel.time + lostSamples / sampleRate), lostSamples);
      else if (stated !== undefined) channel.restamp(stated);
      channel.add(samples);
    }
    return [...ended, ...this.#take(this.#stream, false)];
  }

  /** Gives the last dwells. More chunks may follow. */
  end(): IqDwell[] {
    if (!this.#stream) return [];
    this.#stream.locked.end();
    this.#stream.timed?.end();
    return this.#take(this.#stream, true);
  }

  /** The direct signal is preferred to the clock, since it also shows the cables' delays and lost samples. */
  #take({ plan, locked, timed }: Stream, isEnd: boolean): IqDwell[] {
    const before = isEnd || !timed ? Number.POSITIVE_INFINITY : Math.min(locked.openIndex, timed.openIndex);
    const [byPath, byClock] = [locked, timed].map((channel) => {
      const dwells = channel?.dwells ?? [];
      return dwells.splice(0, dwells.findLastIndex(({ index }) => index < before) + 1);
    });
    const chosen = new Map(byClock.map((dwell) => [dwell.index, dwell]));
    for (const dwell of byPath)
      if (dwell.iq || dwell.hasSlipped || !chosen.get(dwell.index)?.iq) chosen.set(dwell.index, dwell);
    return [...chosen.values()].sort((a, b) => a.index - b.index).map((dwell) => this.#describe(plan, dwell));
  }

  #describe(plan: Plan, { index, iq, reception }: ChannelDwell): IqDwell {
    const { frequency, chipLength, beams, beamDuration, beamWidth } = plan.transmitter;
    const { gates, bins, blockSeconds, dwellSeconds } = plan;
    const data = iq ?? new Float32Array(2 * gates * Math.floor(dwellSeconds / blockSeconds)).fill(Number.NaN);
    const samples = data.length / (2 * gates);
    const look = Math.floor(((index + 0.5) * dwellSeconds) / beamDuration);
    return {
      time: formatTime(Number(this.#firstPulse / 1000n) / 1000 + 1000 * index * dwellSeconds),
      duration: samples * blockSeconds,
      ...beams[look - beams.length * Math.floor(look / beams.length)],
      ...(this.#place && { receiver: this.#place }),
      receiverName: this.#radio.receiver.name,
      frequency,
      ...(beamWidth && { beamWidth }),
      pulseWidth: chipLength,
      sampleInterval: blockSeconds,
      coherentIntegrations: plan.blockPulses,
      reception,
      ranges: Array.from(
        { length: gates },
        (_, gate) => (this.#baseline + (FIRST_GATE + gate) * LIGHT_SPEED * chipLength) / 2,
      ),
      bins,
      iq: { shape: [gates, samples, 2], data },
    };
  }
}
