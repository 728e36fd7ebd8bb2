// The radar that is simulated where none is given.
import { exampleLayout } from "../design/examples.ts";
import type { Layout } from "../design/layout.ts";
import { pointing, scale } from "../geometry/vector.ts";
import type { SimulationSettings } from "./options.ts";

const VERTICAL = { azimuth: 0, elevation: 90 };

/** Receivers 26 m apart, about the scale of the pattern that a 7° beam makes at 6 m. */
function spacedAntennaLayout(): Layout {
  const receivers = [0, 120, 240].map((azimuth) => {
    const [east, north] = scale(pointing(azimuth, 0), 15);
    return { name: `receiver ${azimuth}`, east, north, up: 0, antenna: { beamWidth: 20 } };
  });
  return {
    format: "braggwind-layout",
    version: 1,
    name: "Spaced-antenna 50 MHz radar",
    frequency: 50e6,
    power: 40_000,
    pulseWidth: 2e-6,
    sites: [{ name: "transmitter", east: 0, north: 0, up: 0, antenna: { beamWidth: 7 } }, ...receivers],
    links: receivers.map(({ name }) => ({ receiver: name, ...VERTICAL })),
    heights: { from: 1000, to: 4000, step: 300 },
    sampling: { dwell: 120, nyquistVelocity: 15, bins: 128 },
  };
}

/** A narrow beam in the middle picks the volume out of the fringes. */
function transverseBeamLayout(): Layout {
  return {
    format: "braggwind-layout",
    version: 1,
    name: "Transverse-beam 915 MHz radar",
    frequency: 915e6,
    power: 2000,
    pulseWidth: 7e-7,
    sites: [{ name: "radar", east: 0, north: 0, up: 0, antenna: { beamWidth: 3 } }],
    links: [VERTICAL],
    heights: { from: 500, to: 1200, step: 100 },
    sampling: { dwell: 12, nyquistVelocity: 30, bins: 256 },
  };
}

export function defaultLayout(technique: SimulationSettings["technique"]): Layout {
  if (technique === "doppler") return exampleLayout("profiler");
  return technique === "spaced-antenna" ? spacedAntennaLayout() : transverseBeamLayout();
}
