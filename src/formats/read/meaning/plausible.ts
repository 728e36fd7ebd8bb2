// Doubts what is physically absurd. It is the only sign of a unit that a file leaves out.
import { dataError } from "../../../errors.ts";
import { coherentIntegrationsOf, nyquistVelocityOf } from "../../../observation/dwell.ts";
import type { Dwell } from "../../../observation/model.ts";
import type { Notes } from "../notes.ts";

/** m/s. No instrument that measures wind folds below 2 m/s, and an interval in ms turns 200 m/s into this. */
const LEAST_NYQUIST = 0.2;
/** Metres. No remote sensor's gates all lie this near, and tropospheric ranges in km all do. */
const LEAST_REACH = 25;
/** Metres. Finer than any profiler's or lidar's gates. */
const LEAST_SPACING = 1;

export function checkPlausible(dwells: readonly Dwell[], notes: Notes): void {
  const slow = dwells.find((dwell) => nyquistVelocityOf(dwell) < LEAST_NYQUIST);
  if (slow) {
    const folding = `a Nyquist velocity of ${nyquistVelocityOf(slow).toPrecision(2)} m/s, in which no wind can be measured`;
    if ("nyquistVelocity" in slow) {
      throw dataError("nyquistVelocity", `the file states ${folding}. Set the nyquist-velocity option.`);
    }
    const advice = "If it is not in seconds, state its unit in the file or set the sample-interval option.";
    throw dataError("sampleInterval", `an interval of ${slow.sampleInterval} s gives ${folding}. ${advice}`);
  }
  const isTiny = ({ ranges }: Dwell): boolean =>
    ranges.length > 1 &&
    (ranges.every((range) => range < LEAST_REACH) || Math.abs(ranges[1] - ranges[0]) < LEAST_SPACING);
  if (dwells.every(isTiny)) {
    notes.warn("The ranges were read as metres, but look like kilometres. If they are, state that unit in the file.");
  }
  if (dwells.some((dwell) => dwell.calibration && Number.isNaN(coherentIntegrationsOf(dwell)))) {
    notes.warn("There is a calibration but no coherentIntegrations, so Cn² and reflectivity are left out.");
  }
  const isRadians = ({ azimuth, elevation }: Dwell): boolean =>
    Math.abs(azimuth) < 6.3 && elevation > 0 && elevation < 1.571;
  if (dwells.every(isRadians) && dwells.some(({ azimuth }) => Math.abs(azimuth - dwells[0].azimuth) > 1)) {
    notes.warn("The angles were read as degrees, but look like radians. If they are, state that unit in the file.");
  }
}
