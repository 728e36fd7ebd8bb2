// Detections of a multistatic meteor radar, from first principles.
import { RADIANS, randomNumbers, steps, timeAt } from "./radars.ts";

/** rad/m, at 32.55 MHz. */
const WAVENUMBER = 0.6822;
const STATIONS = [
  [0, 0],
  [120e3, 30e3],
  [-40e3, 100e3],
];

function unit(vector) {
  return vector.map((x) => x / Math.hypot(...vector));
}

/** `gusts` are m/s in u and v at each echo, and a share of `strays` has any Doppler shift. `wind` takes a height. */
export function meteors({
  count = 60,
  wind = () => [40, -25, 0],
  gusts = 0,
  strays = 0,
  seed = 1,
  heights = [89e3, 91e3],
  minutes = 30,
} = {}) {
  const { uniform, normal } = randomNumbers(seed);
  return steps(0, 1, count).map((i) => {
    const height = heights[0] + (heights[1] - heights[0]) * uniform();
    const [azimuth, distance] = [360 * uniform() * RADIANS, height * Math.tan((20 + 45 * uniform()) * RADIANS)];
    const place = [distance * Math.sin(azimuth), distance * Math.cos(azimuth), height];
    const [incident, scattered] = [unit(place), unit(place.map((x, axis) => (STATIONS[i % 3][axis] ?? 0) - x))];
    const bragg = scattered.map((x, axis) => WAVENUMBER * (x - incident[axis]));
    const motion = wind(height).map((x, axis) => x + gusts * normal() * (axis < 2 ? 1 : 0.2));
    const shift = bragg.reduce((sum, x, axis) => sum + x * motion[axis], 0) / (2 * Math.PI);
    const [braggEast, braggNorth, braggUp] = bragg;
    const doppler = uniform() < strays ? 200 * (uniform() - 0.3) : shift;
    return { time: timeAt((60 * minutes * i) / count), height, braggEast, braggNorth, braggUp, doppler };
  });
}

export const HEADER = "time,height,bragg_east,bragg_north,bragg_up,doppler";
export const csvOf = (detections, header = HEADER) =>
  `${[header, ...detections.map((each) => Object.values(each).join())].join("\n")}\n`;

/** Plain least squares for u and v, by Cramer's rule. */
export function plainFit(detections) {
  const rows = detections.map(({ braggEast, braggNorth, doppler }) => [braggEast, braggNorth, 2 * Math.PI * doppler]);
  const sum = (i, j) => rows.reduce((total, row) => total + row[i] * row[j], 0);
  const determinant = sum(0, 0) * sum(1, 1) - sum(0, 1) ** 2;
  const u = (sum(0, 2) * sum(1, 1) - sum(1, 2) * sum(0, 1)) / determinant;
  const v = (sum(1, 2) * sum(0, 0) - sum(0, 2) * sum(0, 1)) / determinant;
  const scatter = (sum(2, 2) - u * sum(0, 2) - v * sum(1, 2)) / (rows.length - 2) / determinant;
  return { u, v, uError: Math.sqrt(scatter * sum(1, 1)), vError: Math.sqrt(scatter * sum(0, 0)) };
}
