// Every figure, with ordinary and with awkward input. `name` is used wherever a user's text can stand.
import { compareRadars, evaluateLayout, exampleLayout, mapReceiverError } from "../../src/design/mod.ts";
import { FIELD_NAMES } from "../../src/plot/fields.ts";
import * as plot from "../../src/plot/mod.ts";
import { beam, day, layered, level, missing, profile } from "./fixtures.ts";

const hybrid = exampleLayout("hybrid");
const evaluation = evaluateLayout(hybrid);
const map = mapReceiverError(hybrid, { points: 5 });

export function everyFigure(name, style = {}) {
  const options = { site: { name }, markedHeight: 500, ...style };
  const inputs = {
    none: [],
    "no levels": [profile([])],
    "one level": [profile([level(100, 0, 0, { error: 0 })], { length: 0 })],
    "all missing": [0, 1].map((index) => profile([missing(100), missing(200)], { index, note: name })),
    "two modes": [...day({ count: 4, gates: 9, mode: name }), ...day({ count: 4, gates: 9, step: 1500 })],
    "a day": day({ gates: 4 }),
    "a vertical beam": [0, 1].map((index) =>
      profile(
        [100, 200].map((height) => ({ ...missing(height), w: -1, fallSpeed: 6, snr: -12, width: 0.5 })),
        { index },
      ),
    ),
    "a week": day({ count: 336, gates: 2 }),
    seconds: [0, 1, 2].map((index) => profile([level(-20, 0.04, 10), level(90_000, 120, 10)], { index, length: 5000 })),
  };
  const figures = {};
  for (const [input, profiles] of Object.entries(inputs)) {
    for (const kind of ["auto", "barbs", "time-height", "profile", "hodograph"]) {
      figures[`${kind} of ${input}`] = plot.plotWinds(profiles, { ...options, plot: kind });
    }
  }
  const beams = Array.from({ length: 5 }, (_, i) => beam(() => 4 * i, { azimuth: 72.5 * i, gates: 1 + 3 * i }));
  const sites = evaluation.sites.map((site) => ({ ...site, name }));
  const comparisons = [5, 90, 180].map((scatterAngle) => compareRadars({ scatterAngle }));
  return {
    ...figures,
    "every field": plot.plotTimeHeight(layered(), { ...options, field: FIELD_NAMES.join(), barbs: true }),
    "layers on barbs": plot.plotBarbs(layered(), options),
    "layers on a profile": plot.plotProfile(layered()[0], options),
    spectra: plot.plotSpectra({ profile: profile([], { mode: name }), beams }, options),
    "no spectra": plot.plotSpectra({ profile: profile([]), beams: [] }, options),
    layout: plot.plotLayout({ ...evaluation, name, sites }, { ...style, map: { ...map, receiver: name } }),
    "scatter angle": plot.plotScatterAngle(comparisons, style),
    "no scatter angles": plot.plotScatterAngle([], style),
  };
}
