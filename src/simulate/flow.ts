// The parts of the wind that vary from place to place. Each conserves mass, and has no w at the ground.
import { add, pointing, radians, type Vector } from "../geometry/vector.ts";
import type { AirStructures } from "./air-options.ts";
import type { SimulationSettings } from "./options.ts";
import type { WindField } from "./winds.ts";

/** The mean wind at metres east, north and up from the site, and at seconds from the start. */
export type Flow = (position: Vector, seconds: number) => Vector;

function leeWaveAt([east, north, height]: Vector, wave: NonNullable<AirStructures["leeWave"]>): Vector {
  const [x, y] = pointing(wave.azimuth, 0);
  const [across, upward] = [(2 * Math.PI) / wave.wavelength, Math.PI / wave.depth];
  const phase = across * (x * east + y * north) + radians(wave.phase);
  const along = -wave.amplitude * (upward / across) * Math.cos(upward * height) * Math.sin(phase);
  return [x * along, y * along, wave.amplitude * Math.sin(upward * height) * Math.cos(phase)];
}

export function flowOf(wind: WindField, { leeWave, divergence }: SimulationSettings): Flow {
  return (position, seconds) => {
    const [east, north, height] = position;
    let sum = wind(height, seconds);
    if (leeWave) sum = add(sum, leeWaveAt(position, leeWave));
    if (divergence) sum = add(sum, [(divergence * east) / 2, (divergence * north) / 2, -divergence * height]);
    return sum;
  };
}
