// Stage 3: of each gate's peaks and their aliases, chooses the air's echo and the precipitation's, for all beams at once.

import { DIFFERENT_WIND, FALL_SPEED, VHF_WAVELENGTH, WIND_DIFFUSION } from "../../atmosphere.ts";
import type { Kernels } from "../../kernel/load.ts";
import { PathSearch, PICK, type SearchModel, type SearchResult } from "../../kernel/tracker.ts";
import { horizontalGain } from "../../observation/beams.ts";
import { wavelengthOf } from "../../observation/dwell.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { isForeign, oddsOf, presenceAt, slowestFallOf } from "../../spectra/kinds.ts";
import { type Layer, layersOf } from "../layers.ts";
import { gainsOf } from "../peaks/gains.ts";
import { expectedAt } from "../prior.ts";
import type { BeamEchoes, BeamPeaks, Echo, Scatterer, WindPrior } from "../types.ts";
import { allowForBlends } from "./blends.ts";
import { allowForPowers } from "./powers.ts";
import { departureVariance, powerOf, scoreOf, widthOf } from "./scores.ts";
import { allowForShapes } from "./shapes.ts";
import { dropUnsupported } from "./support.ts";
import { addTransitions } from "./transitions.ts";

/** 6 dB: allowing for coherent integration should not make a beam's echo stronger than all others by more. */
const BEAM_CONTRAST = 4;
/** Without rain separation, a gate's strongest peak is preferred by these odds. */
const WEAKER_COST = 2;
/** Metres. A prior errs alike over about this depth, so it counts once in each, and at least once in all. */
const PRIOR_DEPTH = 1500;

/** The fields are described in assembly/tracking/records.ts. */
function modelFor(beams: readonly BeamPeaks[]): SearchModel {
  return {
    unlikeCost: 3,
    missedEchoCost: 4,
    // At VHF the air's echo is about as strong as heavy rain's, and is seldom missed beside it.
    missedAirCost: wavelengthOf(beams[0].header) > VHF_WAVELENGTH ? 1 : 0,
    slowestFall: slowestFallOf(presenceAt(beams[0].header, 0)),
    // Rain that falls by nearly a whole span aliases onto the air, and would explain any echo of the air as well.
    fastestFall: Math.min(FALL_SPEED.fastest, 0.75 * beams.reduce((most, { span }) => Math.max(most, span), 0)),
    rivalWind: DIFFERENT_WIND,
  };
}

/** The strongest echo in a layer, which coherent integration has weakened least. */
function strongestIn({ gates }: Layer, beams: readonly BeamPeaks[]): number {
  let strongest = 0;
  for (const { beam, gate } of gates)
    for (const { snr } of beams[beam].peaks[gate]) strongest = Math.max(strongest, snr);
  return strongest;
}

function searchFor(
  beams: readonly BeamPeaks[],
  layers: readonly Layer[],
  gains: readonly number[],
  prior: WindPrior,
  settings: WindSettings,
): PathSearch {
  const search = new PathSearch(
    layers.length,
    layers.reduce((sum, { gates }) => sum + gates.length, 0),
  );
  layers.forEach((layer, i) => {
    const { height } = layer;
    const rise = i > 0 ? height - layers[i - 1].height : 0;
    const expected = expectedAt(prior, height);
    const weight = Math.min(1, Math.max(i > 0 ? rise / PRIOR_DEPTH : 1, 1 / layers.length));
    if (expected && expected.variance > 0) search.addLayer(expected.u, expected.v, expected.variance, weight);
    else search.addLayer(0, 0, 0, 0);
    const presence = presenceAt(beams[0].header, height);
    addTransitions(search, { height, rise, expected, separatesRain: settings.rainSeparation, presence });
    const strongest = strongestIn(layer, beams);
    for (const { beam, gate } of layer.gates) {
      const { points, peaks, span, times, pulses } = beams[beam];
      const point = points[gate];
      const offLayer = WIND_DIFFUSION * Math.abs(point.height - height) * horizontalGain(point.bragg) ** 2;
      search.addGate(point.bragg, settings.unfolding ? span : Number.POSITIVE_INFINITY);
      for (const peak of peaks[gate]) {
        search.addPeak(
          peak.velocity,
          departureVariance(peak, point, times.length) + offLayer,
          scoreOf("air", peak, peaks[gate], presence) -
            (settings.rainSeparation || peak === peaks[gate][0] ? 0 : WEAKER_COST),
          scoreOf("precipitation", peak, peaks[gate], presence),
          powerOf(peak, gains[beam]),
          widthOf(peak, point),
          pulses > 1 ? Math.max(peak.spectralVariance, 0) : 0,
          Math.log((BEAM_CONTRAST * strongest) / peak.snr) || Number.POSITIVE_INFINITY,
        );
      }
    }
  });
  return search;
}

/** `pick` is where the search's result holds it, and `first` the number of the gate's first peak there. */
function echoOf(
  { picks }: SearchResult,
  pick: number,
  first: number,
  beam: BeamPeaks,
  gate: number,
  scatterer: Scatterer,
  lead: number,
): Echo | undefined {
  if (picks[pick + PICK.peak] < 0) return undefined;
  const peak = beam.peaks[gate][picks[pick + PICK.peak] - first];
  // Stray echoes do not come in layers, so they are no rival here unless the peak shows their signs.
  const { logLikelihood } = peak;
  const unrivalled = isForeign(logLikelihood) ? 0 : -logLikelihood.noise - oddsOf(scatterer, logLikelihood);
  const evidence = picks[pick + PICK.gain] + unrivalled;
  const velocity = peak.velocity + (picks[pick + PICK.folds] * beam.span || 0);
  return { peak, velocity, evidence, lead, blendVariance: 0 };
}

function followPath(result: SearchResult, beams: readonly BeamPeaks[], layers: readonly Layer[]): BeamEchoes[] {
  const none = ({ points }: BeamPeaks): (Echo | undefined)[] => new Array(points.length).fill(undefined);
  const tracked = beams.map((beam) => ({ beam, air: none(beam), precipitation: none(beam) }));
  let at = 0;
  let first = 0;
  for (let layer = 0; layer < layers.length; layer++) {
    const lead = result.rivals[layer];
    for (const { beam: index, gate } of layers[layer].gates) {
      const { beam, air, precipitation } = tracked[index];
      air[gate] = echoOf(result, at, first, beam, gate, "air", lead);
      precipitation[gate] = echoOf(result, at + PICK.size, first, beam, gate, "precipitation", lead);
      at += 2 * PICK.size;
      first += beam.peaks[gate].length;
    }
  }
  return tracked;
}

export function trackEchoes(
  kernels: Kernels,
  beams: readonly BeamPeaks[],
  prior: WindPrior,
  settings: WindSettings,
  layers: readonly Layer[] = layersOf(beams),
): readonly BeamEchoes[] {
  if (beams.length === 0) return [];
  const gains = gainsOf(beams);
  const result = searchFor(beams, layers, gains, prior, settings).run(kernels, modelFor(beams));
  const supported = dropUnsupported(followPath(result, beams, layers), layers);
  allowForBlends(supported, layers, gains);
  allowForPowers(supported, layers, gains);
  for (const scatterer of ["air", "precipitation"] as const) allowForShapes(supported, layers, scatterer);
  return supported;
}
