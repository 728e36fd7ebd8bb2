// Runs the radar through its timetable.
import type { Dwell } from "../observation/model.ts";
import { formatTime } from "../observation/time.ts";
import { type Air, airOf, diffuseAir } from "./air.ts";
import { type Channel, channelsOf } from "./channel.ts";
import { Contaminator, STREAMS } from "./contamination.ts";
import type { Flow } from "./flow.ts";
import type { Gate } from "./gate.ts";
import { Electronics } from "./hardware.ts";
import type { SimulationSettings } from "./options.ts";
import { airEchoes, airPassages } from "./passage.ts";
import { fringePaths } from "./paths.ts";
import type { Radar, Turn } from "./radar.ts";
import { Random } from "./random.ts";
import { receiverOf, withNyquistVelocity } from "./receiver.ts";
import type { GateSignal } from "./signal.ts";
import { Weather } from "./weather.ts";

type AirEcho = (gate: Gate, air: Air) => GateSignal;

/** For the two techniques other than Doppler the air is point scatterers, which all links of a turn see. */
function scatteringAir(
  first: Channel,
  { fringes }: Turn,
  airAt: (gate: Gate) => Air,
  radar: Radar,
  random: Random,
): AirEcho {
  const passages = first.sound.map(({ gate }) => {
    if (!gate) return [];
    const { wind, turbulence } = airAt(gate);
    return airPassages(gate.round, wind, turbulence, radar, random);
  });
  return (gate, { power }) => {
    const paths = fringes ? fringePaths(gate.path, fringes) : [gate.path];
    return { diffuse: [], coherent: airEchoes(passages[gate.level], paths, power, radar) };
  };
}

/** At the heights of the planned gates alone, so that a flaw in one link leaves the others' data as they were. */
function weatherOf({ links }: Radar, seed: number): Weather {
  const heights = new Set(links.flatMap(({ gates }) => gates.map(({ point }) => Math.round(point.height))));
  return new Weather(
    [...heights].sort((a, b) => a - b),
    new Random(seed, STREAMS.weather),
  );
}

/** All dwells, in order of time. */
export function observe(radar: Radar, flow: Flow, settings: SimulationSettings): Dwell[] {
  const { seed, technique } = settings;
  const channels = channelsOf(radar, settings);
  const channelsByTurn = radar.turns.map(({ links }) => links.map((link) => channels[radar.links.indexOf(link)]));
  const weather = weatherOf(radar, seed);
  const receive = receiverOf(radar, settings.level);
  const dwells: Dwell[] = [];
  for (let slot = 0; slot < radar.cycles * radar.turns.length; slot++) {
    const turn = radar.turns[slot % radar.turns.length];
    const recording = channelsByTurn[slot % radar.turns.length];
    const seconds = slot * radar.spacing + radar.duration / 2;
    weather.advance(Math.exp(-radar.spacing / settings.gustTime));
    const airAt = airOf(flow, weather, seconds, radar, settings);
    const echoOf: AirEcho =
      technique === "doppler"
        ? (gate, air) => ({ diffuse: [diffuseAir(gate, air, radar, settings)], coherent: [] })
        : scatteringAir(recording[0], turn, airAt, radar, new Random(seed, STREAMS.air, slot));
    const when = { time: formatTime(settings.start + 1000 * slot * radar.spacing), duration: radar.duration };
    for (const { header, flaws, sound, faulty } of recording) {
      const contaminator = new Contaminator(settings, radar, slot, seconds);
      const electronics = new Electronics(flaws, radar, seconds, new Random(seed, STREAMS.hardware, dwells.length));
      const signals = (electronics.fault ? faulty : sound).map(({ gate, secondTrip, beyond }) => {
        const air = gate && airAt(gate);
        const signal = air ? echoOf(gate, air) : { diffuse: [], coherent: [] };
        if (secondTrip) signal.diffuse.push(diffuseAir(secondTrip, airAt(secondTrip), radar, settings));
        contaminator.addTo(signal, beyond, air && { gate, wind: air.wind });
        return electronics.record(signal, beyond);
      });
      // A given SNR is not the link budget's, so the calibration would turn it into a false Cn².
      const { calibration, ...uncalibrated } = header;
      const stated = {
        ...(settings.snr === undefined ? header : uncalibrated),
        ...when,
        ...(turn.fringes && { fringes: turn.fringes }),
      };
      dwells.push(receive(stated, signals, new Random(seed, STREAMS.receiver, dwells.length), electronics.noise));
    }
  }
  return withNyquistVelocity(dwells);
}
