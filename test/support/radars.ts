// Observations built from first principles, with no help from the library's geometry or simulator.
export const RADIANS = Math.PI / 180;

export const THREE_BEAMS = [
  [0, 90],
  [0, 75],
  [90, 75],
];
export const FIVE_BEAMS = [...THREE_BEAMS, [180, 75], [270, 75]];

export const steps = (first, step, count) => Array.from({ length: count }, (_, i) => first + i * step);
export const timeAt = (seconds) => new Date(Date.UTC(2026, 2, 1, 12) + 1000 * seconds).toISOString();
export const observationOf = (dwells, site = {}) => ({ format: "braggwind-observation", version: 1, site, dwells });

/** A seeded source of uniform, Gaussian and averaged-noise numbers. */
export function randomNumbers(seed) {
  let state = seed * 7919 + 1;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  for (let i = 0; i < 8; i++) uniform();
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.sin(2 * Math.PI * uniform());
  const averaged = (count) => steps(0, 0, count).reduce((sum) => sum - Math.log(uniform()), 0) / count;
  return { uniform, normal, averaged };
}

export function radialOf([azimuth, elevation], [u, v, w]) {
  const level = Math.cos(elevation * RADIANS);
  return (
    level * (u * Math.sin(azimuth * RADIANS) + v * Math.cos(azimuth * RADIANS)) + w * Math.sin(elevation * RADIANS)
  );
}

/** Monostatic dwells in turn. `payload(radials, { beam, cycle, heights })` makes each one's data. */
export function swinging({ beams = FIVE_BEAMS, wind, cycles = 1, heights = steps(500, 100, 8) }, payload) {
  const windAt = typeof wind === "function" ? wind : () => wind;
  const dwells = steps(0, 1, cycles).flatMap((cycle) =>
    beams.map((direction, beam) => ({
      time: timeAt(20 * (cycle * beams.length + beam)),
      duration: 20,
      azimuth: direction[0],
      elevation: direction[1],
      ranges: heights.map((height) => height / Math.sin(direction[1] * RADIANS)),
      ...payload(
        heights.map((height) => radialOf(direction, windAt(height, cycle))),
        { beam, cycle, heights },
      ),
    })),
  );
  return observationOf(dwells);
}

/** `change(velocity, { beam, cycle, gate })` may spoil each velocity. */
export const velocityRadar = (radar, change = (velocity) => velocity) =>
  swinging(radar, (radials, at) => ({
    velocities: radials.map((velocity, gate) => change(velocity, { ...at, gate })),
  }));

/** 128 bins of 0.2 m/s. */
export const AXIS = { wavelength: 0.32, sampleInterval: 0.00625 };
export const STEP = 0.2;

/** Unit noise plus Gaussian echoes `{ velocity, width, snr }`, folded, with zero Doppler in the middle bin. */
export function spectrumOf(echoes, { bins = 128, step = STEP, scatter = () => 1, response = () => 1 } = {}) {
  return steps(0, 1, bins).map((bin) => {
    let power = 1;
    for (const { velocity, width = 0.5, snr } of echoes) {
      for (let fold = -3; fold <= 3; fold++) {
        const at = (Math.floor(bins / 2) - bin + fold * bins) * step;
        const density = (step * Math.exp(-0.5 * ((at - velocity) / width) ** 2)) / (width * Math.sqrt(2 * Math.PI));
        power += bins * 10 ** (snr / 10) * density * response(at);
      }
    }
    return power * scatter();
  });
}

/** Spectra of 16 averages. `echoes(radial, { beam, cycle, gate })` lists what each one holds. */
export function spectraRadar(radar, echoes = (velocity) => [{ velocity, snr: 0 }], seed = 1) {
  const random = randomNumbers(seed);
  return swinging(radar, (radials, at) => ({
    ...AXIS,
    averages: 16,
    window: "rectangular",
    spectra: radials.map((radial, gate) =>
      spectrumOf(echoes(radial, { ...at, gate }), { scatter: () => random.averaged(16) }),
    ),
  }));
}

export const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
