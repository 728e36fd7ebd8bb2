// Draws the README's picture: a day of simulated spectra, put through the retrieval with its default options.
import { writeFileSync } from "node:fs";
import { exampleLayout } from "../src/design/mod.ts";
import { retrieveWinds } from "../src/mod.ts";
import { plotWinds } from "../src/plot/mod.ts";
import { simulate } from "../src/simulate/mod.ts";

const layout = { ...exampleLayout("profiler"), heights: { from: 150, to: 3000, step: 75 } };
// The site has no longitude, so UTC is its solar time.
const { observation } = simulate(layout, {
  start: "2026-06-01T00:00:00Z",
  minutes: 1440,
  wind: "diurnal",
  boundaryLayer: { top: 1800, convection: 1 },
  clutter: true,
});
const profiles = await retrieveWinds({ ...observation, site: {} });
const title = "A night's jet and a day's boundary layer, from simulated spectra of a 915 MHz profiler";
const svg = plotWinds(profiles, { title, field: "speed,cn2,dissipation-rate", barbs: true, width: 900 });
writeFileSync(new URL("../docs/winds.svg", import.meta.url), svg);
