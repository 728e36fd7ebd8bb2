// Clutter, interference, precipitation, birds, aircraft and targets on the surface, in the gates of one turn.
import { add, pointing, scale, type Vector } from "../geometry/vector.ts";
import { fromDecibels, nearestAlias } from "../statistics.ts";
import type { Contamination } from "./contamination-options.ts";
import { diffuseEcho, frequencyOf, type Gate } from "./gate.ts";
import { passageEcho } from "./passage.ts";
import { radialVelocity } from "./paths.ts";
import { precipitationAt } from "./precipitation.ts";
import type { Radar } from "./radar.ts";
import { Random } from "./random.ts";
import { type Coherent, type GateSignal, integrationGain, tone } from "./signal.ts";
import { addTurbines, seaEchoes, vehicleEchoes } from "./surface.ts";

/** The streams of one seed. Each kind has its own, so that switching one on leaves the rest of the data alone. */
export const STREAMS = {
  weather: 1,
  receiver: 2,
  air: 3,
  clutter: 4,
  interference: 5,
  rain: 6,
  birds: 7,
  aircraft: 8,
  turbines: 9,
  traffic: 10,
  hardware: 11,
} as const;

type RandomKind = keyof Contamination & keyof typeof STREAMS;

const SWAYING_SHARE = 0.25;
const SHOWER_SECONDS = 900;
const FALL_SPEED_SPREAD = 0.05;
/** Songbirds: spreads of their airspeed in m/s and their echo in dB, and their wingbeat in Hz. */
const BIRD = { levelSpread: 1.5, climbSpread: 0.3, echoSpread: 5, slowestBeat: 8, fastestBeat: 18 };
/** Wings modulate the amplitude by a third, which puts this share of the power in each of two sidebands. */
const WINGBEAT_SIDEBAND = (1 / 6) ** 2;
/** dB that an aircraft's echo loses for each gate away from its own: the range sidelobes. */
const SIDELOBE_FALL = 15;
/** A target is followed until its power is this share of the noise. */
const FAINTEST = 1e-4;

/** Standard deviations over which a passage whose peak is `power` stays above `FAINTEST`. */
function reachOf(power: number): number {
  return Math.sqrt(2 * Math.log(Math.max(1, power / FAINTEST)));
}

/** Adds to the gates of one link in one turn. Links that record together get the same contamination. */
export class Contaminator {
  readonly #kinds: Contamination;
  readonly #radar: Radar;
  readonly #seconds: number;
  readonly #random: Record<RandomKind, Random>;
  readonly #carriers: { power: number; frequency: number; drift: number }[];
  readonly #fallSpeed: number;
  readonly #flights: { level: number; middle: number; velocity: Vector }[];

  /** `slot` counts the turns from the start, and `seconds` is the time of this one's middle. */
  constructor(kinds: Contamination & { seed: number }, radar: Radar, slot: number, seconds: number) {
    const stream = (kind: RandomKind): Random => new Random(kinds.seed, STREAMS[kind], slot);
    const random = {
      clutter: stream("clutter"),
      interference: stream("interference"),
      rain: stream("rain"),
      birds: stream("birds"),
      aircraft: stream("aircraft"),
      turbines: stream("turbines"),
      traffic: stream("traffic"),
    };
    this.#kinds = kinds;
    this.#radar = radar;
    this.#seconds = seconds;
    this.#random = random;
    this.#carriers = (kinds.interference ?? []).map(({ snr, velocity, wander, drift }) => ({
      power: fromDecibels(snr),
      frequency: frequencyOf(radar, velocity + wander * random.interference.normal() - drift / 2),
      drift: frequencyOf(radar, drift) / (radar.bins * radar.averages),
    }));
    this.#fallSpeed = (kinds.rain?.fallSpeed ?? 0) * (1 + FALL_SPEED_SPREAD * random.rain.normal());
    this.#flights = Array.from({ length: random.aircraft.count(kinds.aircraft?.count ?? 0) }, () => ({
      level: Math.floor(random.aircraft.between(0, radar.plan.heights.length)),
      middle: random.aircraft.between(0, radar.duration),
      velocity: scale(pointing(random.aircraft.between(0, 360), 0), kinds.aircraft?.speed ?? 0),
    }));
  }

  /**
   * `beyond` is the gate's range past the direct signal. `air` is absent where the gate holds none, and its `wind` has
   * this turn's gust in it.
   */
  addTo(signal: GateSignal, beyond: number, air?: { gate: Gate; wind: Vector }): void {
    if (air) this.#addClutter(signal, air.gate);
    signal.coherent.push(...this.#interference());
    this.#addSurface(signal, beyond);
    if (!air) return;
    this.#addRain(signal, air.gate, air.wind);
    signal.coherent.push(...this.#birds(air.gate, air.wind), ...this.#aircraft(air.gate));
  }

  #addSurface(signal: GateSignal, range: number): void {
    const { seaClutter, turbines, traffic } = this.#kinds;
    if (seaClutter) signal.diffuse.push(...seaEchoes(seaClutter, range, this.#radar));
    if (turbines) addTurbines(signal, turbines, range, this.#radar, this.#random.turbines);
    if (traffic) signal.coherent.push(...vehicleEchoes(traffic, range, this.#radar, this.#random.traffic));
  }

  #addClutter(signal: GateSignal, { point: { height } }: Gate): void {
    const { clutter } = this.#kinds;
    if (!clutter || height >= clutter.top) return;
    const power = fromDecibels(clutter.snr * (1 - Math.max(0, height) / clutter.top));
    signal.diffuse.push(diffuseEcho(this.#radar, SWAYING_SHARE * power, 0, clutter.width));
    signal.coherent.push(tone((1 - SWAYING_SHARE) * power, 0, this.#random.clutter.uniform()));
  }

  #addRain(signal: GateSignal, gate: Gate, wind: Vector): void {
    const { rain, meltingLayer } = this.#kinds;
    if (!rain || gate.point.height >= rain.top || (this.#seconds / SHOWER_SECONDS) % 1 >= rain.share) return;
    const falling = precipitationAt(gate.point.height, { fallSpeed: this.#fallSpeed, width: rain.width }, meltingLayer);
    const velocity = radialVelocity(gate.path, add(wind, [0, 0, -falling.fallSpeed]));
    const width = radialVelocity(gate.path, [0, 0, falling.width]);
    const power = gate.snr * fromDecibels(rain.overAir) * falling.gain;
    signal.diffuse.push(diffuseEcho(this.#radar, power, velocity, Math.abs(width)));
  }

  /** A carrier's SNR is as recorded, so the integrator's loss is made good. */
  #interference(): Coherent[] {
    return this.#carriers.map(({ power, frequency, drift }) => {
      const aliased = nearestAlias(frequency, 1);
      const gain = integrationGain(aliased, this.#radar.coherentIntegrations);
      return tone(power / gain, aliased, this.#random.interference.uniform(), drift);
    });
  }

  #birds(gate: Gate, wind: Vector): Coherent[] {
    const { birds } = this.#kinds;
    if (!birds || gate.point.height < birds.bottom || gate.point.height > birds.top) return [];
    const random = this.#random.birds;
    const flock = add(wind, scale(pointing(birds.heading, 0), birds.airspeed));
    return Array.from({ length: random.count(birds.count) }, () => {
      const { levelSpread, climbSpread } = BIRD;
      const own: Vector = [levelSpread * random.normal(), levelSpread * random.normal(), climbSpread * random.normal()];
      const passage = {
        ...gate.round.passage(add(flock, own), random),
        middle: random.between(0, this.#radar.duration),
      };
      const power = gate.snr * fromDecibels(birds.overAir + BIRD.echoSpread * random.normal());
      const beat = random.between(BIRD.slowestBeat, BIRD.fastestBeat);
      return [0, -beat, beat].map((shift) => {
        const path = { ...gate.path, shift, share: shift === 0 ? 1 : WINGBEAT_SIDEBAND };
        return passageEcho(passage, path, power, reachOf(power * path.share), this.#radar);
      });
    }).flat();
  }

  #aircraft(gate: Gate): Coherent[] {
    return this.#flights.flatMap(({ level, middle, velocity }) => {
      const power = fromDecibels((this.#kinds.aircraft?.snr ?? 0) - SIDELOBE_FALL * Math.abs(gate.level - level));
      if (power < FAINTEST) return [];
      const passage = { ...gate.round.passage(velocity, this.#random.aircraft), middle };
      return [passageEcho(passage, gate.path, power, reachOf(power), this.#radar)];
    });
  }
}
