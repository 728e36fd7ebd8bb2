// The simulated radars that the page offers. Each is kept to about a second of work.
import type { ExampleName as LayoutName } from "../../../src/design/mod.ts";
import type { SimulationOptions } from "../../../src/simulate/mod.ts";

export type ExampleName = "beamSwinging" | "bistatic" | "hybrid" | "dirty";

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
