// The sea, wind turbines and traffic. They are seen through sidelobes, so they keep to their ranges and have the same
// radial velocities in every beam.
import { fromDecibels } from "../statistics.ts";
import type { Contamination } from "./contamination-options.ts";
import { diffuseEcho, frequencyOf } from "./gate.ts";
import type { Radar } from "./radar.ts";
import type { Random } from "./random.ts";
import { type Coherent, type Diffuse, type GateSignal, tone } from "./signal.ts";

/** m/s² */
const GRAVITY = 9.81;
/** The shares of the sea's echo from waves that approach and from waves that recede. */
const SEA_SHARES = { approaching: 0.8, receding: 0.2 };
/** The shares of a turbine's echo. A blade's blunt leading edge reflects more than its trailing edge. */
const TURBINE_SHARES = { tower: 0.5, approaching: 0.4, receding: 0.1 };
/** Standard deviations: of vehicles' speeds as a share, and of the seconds for which one is in view. */
const VEHICLE = { speedSpread: 0.1, seconds: 2 };
/** Standard deviations to which a vehicle is followed: 78 dB down. */
const VEHICLE_REACH = 6;

/** Water waves of half the radar's wavelength scatter it back, and run at their deep-water speed either way. */
export function seaEchoes(sea: NonNullable<Contamination["seaClutter"]>, range: number, radar: Radar): Diffuse[] {
  if (range <= 0 || range >= sea.to) return [];
  const power = fromDecibels(sea.snr * (1 - range / sea.to));
  const speed = Math.sqrt((GRAVITY * radar.plan.wavelength) / (4 * Math.PI));
  return [
    diffuseEcho(radar, SEA_SHARES.approaching * power, sea.current - speed, sea.width),
    diffuseEcho(radar, SEA_SHARES.receding * power, sea.current + speed, sea.width),
  ];
}

/** A blade's echo has the mean and the spread of speeds that run evenly from the hub to the tip. */
export function addTurbines(
  signal: GateSignal,
  { from, to, snr, speed }: NonNullable<Contamination["turbines"]>,
  range: number,
  radar: Radar,
  random: Random,
): void {
  if (range < from || range > to) return;
  const power = fromDecibels(snr);
  const width = speed / Math.sqrt(12);
  signal.coherent.push(tone(TURBINE_SHARES.tower * power, 0, random.uniform()));
  signal.diffuse.push(
    diffuseEcho(radar, TURBINE_SHARES.approaching * power, -speed / 2, width),
    diffuseEcho(radar, TURBINE_SHARES.receding * power, speed / 2, width),
  );
}

/** The vehicles in one gate of one dwell, which drive either way. */
export function vehicleEchoes(
  { from, to, snr, speed, count }: NonNullable<Contamination["traffic"]>,
  range: number,
  radar: Radar,
  random: Random,
): Coherent[] {
  if (range < from || range > to) return [];
  const spread = VEHICLE.seconds / radar.sampleInterval;
  const peak = Math.log(fromDecibels(snr)) / 2;
  return Array.from({ length: random.count(count) }, () => {
    const velocity = (random.uniform() < 0.5 ? -speed : speed) * (1 + VEHICLE.speedSpread * random.normal());
    const middle = random.between(0, radar.bins * radar.averages);
    return {
      ...tone(1, frequencyOf(radar, velocity), random.uniform()),
      start: middle - VEHICLE_REACH * spread,
      end: middle + VEHICLE_REACH * spread,
      logAmplitude: (sample) => peak - ((sample - middle) / spread) ** 2 / 4,
    };
  });
}
