import type { Observation } from "../observation/model.ts";
import type { MomentOptions } from "../options/retrieval.ts";
import type { StationOption } from "../options/station.ts";
import type { DwellMoments } from "../profile/model.ts";

/**
 * The noise, SNR, radial velocity and width in every gate of every dwell, in the observation's order. Each spectrum
 * is judged alone, so velocities are not unfolded; only the cleaning looks at the beam's other dwells of the half hour.
 *
 * @throws {BraggwindError} if the observation or an option is not valid.
 */
export async function estimateMoments(
  observation: Observation,
  options?: MomentOptions & StationOption,
): Promise<DwellMoments[]> {
  return (await import("./report.ts")).reportMoments(observation, options);
}
