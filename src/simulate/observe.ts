// Runs the radar through its timetable.
import { add, dot, scale, subtract, type Vector } from "../geometry/vector.ts";
import { flowVariance } from "../geometry/volume.ts";
import type { Dwell } from "../observation/model.ts";
import { formatTime } from "../observation/time.ts";
import { fromDecibels } from "../statistics.ts";
import { Contaminator, STREAMS } from "./contamination.ts";
import { diffuseEcho, type Gate, gatesOf } from "./gate.ts";
import type { SimulationSettings } from "./options.ts";
import { airEchoes, airPassages } from "./passage.ts";
import { fringePaths, radialVelocity } from "./paths.ts";
import type { Radar, Turn } from "./radar.ts";
import { Random } from "./random.ts";
import { receiverOf } from "./receiver.ts";
import type { GateSignal } from "./signal.ts";
import { Weather } from "./weather.ts";
import type { WindField } from "./winds.ts";

/** The air of one turn. */
interface Air {
  /** The mean wind with the gust. */
  windAt(height: number): Vector;
  /** The mean wind's change with height across a gate, in 1/s. */
  shearAt(gate: Gate): Vector;
  /** The power of a gate's echo, after fading. */
  powerAt(gate: Gate): number;
  readonly turbulence: number;
}

function airOf(wind: WindField, weather: Weather, seconds: number, { plan }: Radar, settings: SimulationSettings): Air {
  const { turbulence = plan.air.turbulence, gusts = plan.air.gusts, verticalGusts = plan.air.verticalGusts } = settings;
  return {
    windAt: (height) => add(wind(height, seconds), weather.gust(height, gusts, verticalGusts)),
    shearAt({ point: { height }, volume }) {
      const spread = Math.sqrt(volume.covariance[2]);
      return scale(subtract(wind(height + spread, seconds), wind(height - spread, seconds)), 0.5 / spread);
    },
    powerAt: ({ snr, point }) => snr * fromDecibels(settings.fading * weather.fading(point.height)),
    turbulence,
  };
}

/** For the Doppler technique the air is a Gaussian spectrum. */
function diffuseAir(gate: Gate, air: Air, radar: Radar, settings: SimulationSettings): GateSignal {
  const { point, volume, path } = gate;
  const wind = air.windAt(point.height);
  const width =
    settings.width ??
    Math.sqrt(
      air.turbulence ** 2 * dot(point.bragg, point.bragg) + flowVariance(volume, point, wind, air.shearAt(gate)),
    );
  return { diffuse: [diffuseEcho(radar, air.powerAt(gate), radialVelocity(path, wind), width)], coherent: [] };
}

/** For the other two it is point scatterers, which all links of a turn see. The result is [link][gate]. */
function scatteringAir(links: Gate[][], { fringes }: Turn, air: Air, radar: Radar, random: Random): GateSignal[][] {
  const passages = links[0].map(({ round, point }) =>
    airPassages(round, air.windAt(point.height), air.turbulence, radar, random),
  );
  return links.map((gates) =>
    gates.map((gate) => {
      const paths = fringes ? fringePaths(gate.path, fringes) : [gate.path];
      return { diffuse: [], coherent: airEchoes(passages[gate.level], paths, air.powerAt(gate), radar) };
    }),
  );
}

/** All dwells, in order of time. */
export function observe(radar: Radar, wind: WindField, settings: SimulationSettings): Dwell[] {
  const { seed, technique } = settings;
  const gatesByTurn = radar.turns.map((turn) => turn.links.map((link) => gatesOf(link, radar, settings)));
  const heights = new Set(gatesByTurn.flat(2).map((gate) => Math.round(gate.point.height)));
  const weather = new Weather(
    [...heights].sort((a, b) => a - b),
    new Random(seed, STREAMS.weather),
  );
  const receive = receiverOf(radar, settings.level);
  const dwells: Dwell[] = [];
  for (let slot = 0; slot < radar.cycles * radar.turns.length; slot++) {
    const turn = radar.turns[slot % radar.turns.length];
    const links = gatesByTurn[slot % radar.turns.length];
    const seconds = slot * radar.spacing + radar.duration / 2;
    weather.advance(Math.exp(-radar.spacing / settings.gustTime));
    const air = airOf(wind, weather, seconds, radar, settings);
    const signals =
      technique === "doppler"
        ? links.map((gates) => gates.map((gate) => diffuseAir(gate, air, radar, settings)))
        : scatteringAir(links, turn, air, radar, new Random(seed, STREAMS.air, slot));
    const when = { time: formatTime(settings.start + 1000 * slot * radar.spacing), duration: radar.duration };
    turn.links.forEach(({ header }, link) => {
      const contaminator = new Contaminator(settings, radar, slot, seconds);
      for (const gate of links[link])
        contaminator.addTo(signals[link][gate.level], gate, air.windAt(gate.point.height));
      // A given SNR is not the link budget's, so the calibration would turn it into a false Cn².
      const { calibration, ...uncalibrated } = header;
      const stated = {
        ...(settings.snr === undefined ? header : uncalibrated),
        ...when,
        ...(turn.fringes && { fringes: turn.fringes }),
      };
      dwells.push(receive(stated, signals[link], new Random(seed, STREAMS.receiver, dwells.length)));
    });
  }
  return dwells;
}
