// The simulated radars that the page offers. Each is kept to about a second of work.
import type { ExampleName as LayoutName } from "../../../src/design/mod.ts";
import type { SimulationOptions } from "../../../src/simulate/mod.ts";

export type ExampleName = "beamSwinging" | "day" | "bistatic" | "hybrid" | "dirty";

interface Example {
  readonly label: string;
  readonly name: string;
  readonly layout: LayoutName;
  readonly options: SimulationOptions;
}

export const EXAMPLES: Readonly<Record<ExampleName, Example>> = {
  beamSwinging: {
    label: "Beam swinging",
    name: "Simulated cold front",
    layout: "profiler",
    options: { wind: "front", minutes: 720, cycles: 144, bins: 64 },
  },
  day: {
    label: "A summer day",
    name: "Simulated jet and boundary layer",
    layout: "profiler",
    // The site's midnight by the sun.
    options: {
      start: "2026-06-01T06:30:00Z",
      minutes: 1440,
      cycles: 288,
      bins: 64,
      wind: "diurnal",
      boundaryLayer: true,
    },
  },
  bistatic: {
    label: "Bistatic",
    name: "Simulated bistatic path",
    layout: "two-terminal",
    options: { wind: "turning", minutes: 360, cycles: 144 },
  },
  hybrid: { label: "Hybrid", name: "Simulated hybrid radar", layout: "hybrid", options: {} },
  dirty: {
    label: "Dirty spectra",
    name: "Simulated rain, clutter and interference",
    layout: "profiler",
    options: { rain: true, clutter: true, interference: [{ velocity: 9 }] },
  },
};
