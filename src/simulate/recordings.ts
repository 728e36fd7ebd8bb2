// A layout as it would be built from radios: a station file, and a SigMF recording for each receiver.
import { planOf } from "../design/best-period.ts";
import type { ExampleName } from "../design/examples.ts";
import type { Layout } from "../design/layout.ts";
import { fieldError } from "../errors.ts";
import { baselineOf } from "../geometry/link.ts";
import { groupBy } from "../group.ts";
import { placeKey } from "../observation/beams.ts";
import type { IqDwell } from "../observation/model.ts";
import { formatTime } from "../observation/time.ts";
import type { Transmitter } from "../options/station.ts";
import { fromDecibels } from "../statistics.ts";
import { type SimulationOptions, simulationSettings } from "./options.ts";
import { type Radar, radarOf } from "./radar.ts";
import { Random } from "./random.ts";
import { recordCapture, SAMPLES_PER_CHIP } from "./raw-samples.ts";
import { layoutOf, NOMINAL_SITE, run } from "./simulate.ts";
import type { TrueProfile } from "./truth.ts";

/** Raw samples are bulky, so a radio records only a few short captures. Each begins `delay` seconds after its beam. */
const CAPTURE = { bins: 128, averages: 3, cycles: 4, delay: 0.15 };
/** dB against a raw sample's noise. */
const DIRECT_SNR = 20;
/** The relative error of a remote radio's oscillator, unless the layout gives one: that of a cheap one. */
const CLOCK_ERROR = 1e-6;
const MOST_SAMPLES = { capture: 50_000_000, all: 2_000_000_000 };
/** A stream of random numbers that the simulation does not use. */
const RAW_STREAM = 1000;

export interface Recordings {
  /** The station file. */
  readonly station: object;
  /** Each capture's samples are made when they are asked for. */
  readonly files: readonly { readonly name: string; readonly metadata: object; captures(): Iterable<Int16Array> }[];
  readonly truth: TrueProfile[];
}

function refuse(problem: string): never {
  throw fieldError("invalid-option", "recordings", problem);
}

function transmitterOf(
  { turns, links, plan, spacing, duration, sampleInterval }: Radar,
  layout: Layout,
  start: number,
): Transmitter {
  const isOfOrigin = links.every(
    ({ link }) => link.beamOrigin !== "receiver" && placeKey(link.transmitter) === placeKey(undefined),
  );
  if (!isOfOrigin) refuse("need one transmitter, which stands at the origin and steers the narrow beam");
  const beams = turns.map(({ links: [{ link }, ...others] }) => {
    const isOneBeam = others.every(
      (other) => other.link.azimuth === link.azimuth && other.link.elevation === link.elevation,
    );
    return isOneBeam ? { azimuth: link.azimuth, elevation: link.elevation } : refuse("need beams that take turns");
  });
  if (spacing < duration + 2 * CAPTURE.delay) refuse("need a pause between turns: ask for fewer cycles");
  const { frequency, beamWidth } = links[0].header;
  return {
    frequency: frequency ?? refuse("need a radio frequency, and not a wavelength"),
    pulseInterval: plan.sampling.pulsePeriod,
    chipLength: layout.pulseWidth,
    codes: [[1]],
    beamWidth,
    beams,
    beamDuration: spacing,
    firstPulse: formatTime(start),
    // Rounded down, so that the decoder integrates as many pulses as the plan does.
    nyquistVelocity: Math.floor((100 * plan.wavelength) / (4 * sampleInterval)) / 100,
  };
}

export function simulateRecordings(given: Layout | ExampleName | undefined, options: SimulationOptions): Recordings {
  const { directSignal, frequencyOffset, frequencyDrift, timeOffset, ...rest } = options;
  if (
    (directSignal ?? frequencyOffset ?? frequencyDrift ?? timeOffset) !== undefined ||
    (rest.technique ?? "doppler") !== "doppler"
  ) {
    refuse("have their own direct signal and clocks, and serve only the Doppler technique");
  }
  const { bins, averages, cycles } = CAPTURE;
  const settings = simulationSettings({
    bins,
    averages,
    ...(rest.minutes === undefined && { cycles }),
    ...rest,
    level: "iq",
  });
  const layout = layoutOf(given, settings);
  const { heights, gateDepth, sampling } = planOf(layout);
  // The air fills the ranges between the layout's heights too.
  const filled = {
    from: heights[0],
    to: heights[heights.length - 1],
    step: Math.max(gateDepth / 2, (heights[heights.length - 1] - heights[0]) / 400),
  };
  const fine = { ...layout, heights: filled, sampling: { ...layout.sampling, pulsePeriod: sampling.pulsePeriod } };
  const radar = { ...radarOf(fine, settings, typeof given === "object" ? {} : NOMINAL_SITE), isNoiseless: true };
  const transmitter = transmitterOf(radar, layout, settings.start);
  const sampleRate = SAMPLES_PER_CHIP / transmitter.chipLength;
  const each = radar.duration * sampleRate;
  if (each > MOST_SAMPLES.capture || each * radar.cycles * radar.links.length > MOST_SAMPLES.all) {
    throw fieldError("limit-exceeded", "recordings", "would be too large: ask for fewer cycles or averages");
  }
  const { observation, truth } = run(radar, settings);
  const radios = groupBy(observation.dwells as IqDwell[], ({ receiver }) => placeKey(receiver)).map((dwells, i) => {
    const linkIndex = radar.links.findIndex(({ header }) => placeKey(header.receiver) === placeKey(dwells[0].receiver));
    const { receiver, transmitter: sender = layout.sites[0].name } = layout.links[linkIndex];
    const { name, oscillator = "locked" } =
      layout.sites.find((site) => site.name === (receiver ?? sender)) ?? layout.sites[0];
    const baseline = baselineOf(dwells[0], observation.site, "links");
    const { stability = CLOCK_ERROR, directSignal: isHeard = true } = oscillator === "locked" ? {} : oscillator;
    const [clockError, directAmplitude] = [
      baseline > 0 ? stability * (-1) ** i : 0,
      isHeard ? fromDecibels(DIRECT_SNR / 2) : 0,
    ];
    const stem = `${i + 1}-${name.replace(/[^\p{L}\d]+/gu, "-")}`;
    const starts = dwells.map(({ time }) => Date.parse(time) + 1000 * CAPTURE.delay);
    const count = Math.floor((dwells[0].iq.shape[1] - 1) * dwells[0].sampleInterval * (sampleRate * (1 + clockError)));
    const metadata = {
      global: {
        "core:datatype": "ci16_le",
        "core:sample_rate": sampleRate,
        "core:version": "1.2.0",
        "core:recorder": "braggwind simulate",
      },
      captures: starts.map((start, k) => ({
        "core:sample_start": k * count,
        "core:frequency": transmitter.frequency,
        "core:datetime": formatTime(start),
      })),
      annotations: [],
    };
    function* captures(): Generator<Int16Array> {
      for (const [k, dwell] of dwells.entries()) {
        const capture = {
          transmitter,
          dwell,
          baseline,
          directAmplitude,
          clockError,
          start: (starts[k] - settings.start) / 1000,
        };
        yield recordCapture(capture, new Random(settings.seed, RAW_STREAM + i, k));
      }
    }
    return { receiver: { name, files: stem, ...dwells[0].receiver }, file: { name: stem, metadata, captures } };
  });
  const station = {
    format: "braggwind-station",
    version: 1,
    input: "recordings",
    site: observation.site,
    transmitter,
    receivers: radios.map(({ receiver }) => receiver),
  };
  return { station, files: radios.map(({ file }) => file), truth };
}
