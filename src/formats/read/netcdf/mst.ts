// Doppler spectra of the NERC MST radar at Aberystwyth: one dwell a file.
import type { Site, WindowName } from "../../../observation/model.ts";
import { fromDecibels } from "../../../statistics.ts";
import { assembleDwells } from "../dataset/assemble.ts";
import { fieldColumn, mapped, measured, scalarOf } from "../dataset/cf.ts";
import type { Catalogue } from "../dataset/model.ts";
import { type Budget, type Draft, type Fields, ifPositive } from "../draft.ts";

// The files give these only in prose, or not at all.
const FREQUENCY = 46.5e6;
const BEAM_WIDTH = 3;
const SITE: Site = { name: "Aberystwyth MST radar", latitude: 52.42, longitude: -4.01, altitude: 50 };

/** By `data_weighting_window_index`. The receiver's DC offset spoils as many bins as the window's main lobe covers. */
const WINDOWS: readonly { window?: WindowName; dcBins: number }[] = [
  { window: "rectangular", dcBins: 1 },
  { window: "hann", dcBins: 3 },
  { dcBins: 5 },
];

export function isMst(catalogue: Catalogue): boolean {
  return Boolean(catalogue.find("power_spectral_density") && catalogue.find("beam_pointing_zenith_angle"));
}

/** As the facility names its dwell formats: `st150` is the stratosphere and troposphere at 150 m. */
function modeOf(catalogue: Catalogue): string | undefined {
  const regions = ["M", "ST"].filter((name) =>
    ifPositive(scalarOf(catalogue.find(`top_range_gate_number_for_${name}_mode`))),
  );
  return regions.join("").toLowerCase() + (scalarOf(catalogue.find("range_resolution"), "length") ?? "") || undefined;
}

function settingsIn(catalogue: Catalogue): Fields & { averages?: number } {
  const seconds = (name: string): number | undefined => ifPositive(scalarOf(catalogue.find(name), "seconds"));
  return {
    mode: modeOf(catalogue),
    frequency: FREQUENCY,
    beamWidth: BEAM_WIDTH,
    // A coded pulse resolves the length of its elements.
    pulseWidth: seconds("sub_length_of_transmitter_pulse") ?? seconds("length_of_transmitter_pulse"),
    coherentIntegrations: ifPositive(scalarOf(catalogue.find("number_of_coherent_integrations"))),
    averages: ifPositive(scalarOf(catalogue.find("number_of_incoherent_integrations"))),
    ...(WINDOWS[scalarOf(catalogue.find("data_weighting_window_index")) ?? -1] ?? { dcBins: WINDOWS[1].dcBins }),
  };
}

export function readMst(catalogue: Catalogue, budget: Budget): Draft {
  const zenith = fieldColumn(catalogue.require("beam_pointing_zenith_angle"), "angle");
  const binLabels = { ...measured(catalogue.require("doppler_velocity"), "speed"), quantity: "speed" as const };
  const fields = new Map([
    ["time", fieldColumn(catalogue.require("time"), "time")],
    ["azimuth", fieldColumn(catalogue.require("beam_pointing_azimuth_angle"), "angle")],
    ["elevation", { ...zenith, read: () => zenith.read().map((angle) => 90 - Number(angle)) }],
  ]);
  const payload = mapped(measured(catalogue.require("power_spectral_density")), fromDecibels);
  const ranges = measured(catalogue.require("range"), "length");
  const settings = settingsIn(catalogue);
  const dwells = assembleDwells(
    { kind: "spectra", payload, ranges, fields, binLabels },
    { budget, frequency: FREQUENCY },
  ).map((dwell) => {
    const duration = binLabels.shape[0] * Number(dwell.sampleInterval) * (settings.averages ?? 1);
    return { ...dwell, ...settings, duration };
  });
  return { site: SITE, dwells, layout: "MST radar spectra" };
}
