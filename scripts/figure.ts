// Draws the README's picture: fifteen hours of simulated spectra, put through the retrieval with its default options.
import { writeFileSync } from "node:fs";
import { retrieveWinds } from "../src/mod.ts";
import { plotBarbs } from "../src/plot/mod.ts";
import { simulate } from "../src/simulate/mod.ts";

const { observation } = simulate("profiler", { seed: 1, wind: "front", minutes: 900, cycles: 360, clutter: true });
const title = "A cold front passes a 915 MHz profiler: winds from simulated spectra";
writeFileSync(
  new URL("../docs/winds.svg", import.meta.url),
  plotBarbs(await retrieveWinds(observation), { title, width: 900 }),
);
