// Point scatterers in the field of two apertures, summed sample by sample. It shares nothing with the retrieval's
// model or with the simulator's scatterers: the fringes arise from adding two spherical waves.
import { Random } from "../../../src/simulate/random.ts";

const SCATTERERS = 32;
/** Half the length of the track that the scatterers wrap round in, in standard deviations of the beam's two-way power. */
const BOX = 4.5;

function echoOf(radar, wind, random) {
  const { wavelength, height, beamWidth, sampleInterval, samples, turbulence, fringes, phase = 0 } = radar;
  const wavenumber = (2 * Math.PI) / wavelength;
  const footprint = (height * beamWidth * Math.PI) / 180 / (4 * Math.sqrt(Math.LN2));
  const half = fringes.separation / 2;
  const echo = new Float64Array(2 * samples);
  for (let n = 0; n < SCATTERERS; n++) {
    // x runs east, from the first aperture to the second. y is drawn by the beam's weight, in place of a taper.
    let x = footprint * random.between(-BOX, BOX);
    let [y, z, u, w] = [0, 0, 0, 0];
    for (let i = 0; i < samples; i++) {
      // A scatterer that leaves the beam comes back on the far side as a new one.
      if (i === 0 || Math.abs(x) > BOX * footprint) {
        x -= 2 * BOX * footprint * Math.round(x / (2 * BOX * footprint));
        [y, z] = [footprint * random.normal(), height + random.between(-10, 10)];
        [u, w] = wind.map((part) => part + turbulence * random.normal());
      }
      x += u * sampleInterval;
      z += w * sampleInterval;
      const amplitude = Math.exp(-(x * x) / (4 * footprint * footprint));
      const feed = Math.PI * (fringes.frequencyOffset ?? 0) * i * sampleInterval + phase / 2;
      const first = -wavenumber * Math.sqrt((x + half) ** 2 + y * y + z * z) - feed;
      const second = -wavenumber * Math.sqrt((x - half) ** 2 + y * y + z * z) + feed;
      const re = Math.cos(first % (2 * Math.PI)) + Math.cos(second % (2 * Math.PI));
      const im = Math.sin(first % (2 * Math.PI)) + Math.sin(second % (2 * Math.PI));
      const back = (-wavenumber * Math.sqrt(x * x + y * y + z * z)) % (2 * Math.PI);
      const backRe = fringes.ends === "both" ? re : Math.cos(back);
      const backIm = fringes.ends === "both" ? im : Math.sin(back);
      echo[2 * i] += amplitude * (re * backRe - im * backIm);
      echo[2 * i + 1] += amplitude * (re * backIm + im * backRe);
    }
  }
  return echo;
}

/** One gate of a vertical beam at 10 dB SNR, in the wind [u, w]. */
export function observeApertures(radar, wind, seed = 1) {
  const random = new Random(seed);
  const { wavelength, height, beamWidth, sampleInterval, samples, fringes } = radar;
  const dwells = Array.from({ length: radar.dwells }, (_, minute) => {
    const echo = echoOf(radar, wind, random);
    const noise = Math.sqrt(echo.reduce((sum, value) => sum + value * value, 0) / echo.length / 10);
    const iq = { shape: [1, samples, 2], data: echo.map((value) => value + noise * random.normal()) };
    const time = new Date(Date.UTC(2026, 0, 1, 0, minute)).toISOString();
    return { time, azimuth: 0, elevation: 90, ranges: [height], wavelength, beamWidth, sampleInterval, fringes, iq };
  });
  return { dwells };
}
