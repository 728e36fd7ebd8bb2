// The two forms that a beam takes on its way to the wind, whatever the level of its data and whichever chain ran.
import type { Beam } from "../geometry/beams.ts";

/** What is known of each gate's echo besides its velocity. Arrays are [gate], with NaN where it is not known. */
export interface EchoFacts {
  readonly beam: Beam;
  /** Linear. */
  readonly snr: Float64Array;
  /** The spectral variance in m²/s². */
  readonly spread: Float64Array;
  /** Of precipitation seen beside the air, in m/s. */
  readonly fallSpeed: Float64Array;
  /** The logarithm of the odds that the echo is real, as far as this gate alone tells. */
  readonly evidence: Float64Array;
  /** The variance of errors that are the same in every dwell, and so do not average out. */
  readonly systematic: Float64Array;
  /** As `FLAG_BITS`. */
  readonly flags: Uint32Array;
}

/** The chosen echo's radial velocity in every dwell. */
export interface VelocitySeries extends EchoFacts {
  /** [gate][dwell], NaN where there is none. */
  readonly velocities: Float64Array;
  /** [gate][dwell], from noise. */
  readonly variances: Float64Array;
}

/** The period's mean radial velocities. */
export interface RadialProfile extends EchoFacts {
  /** [gate] */
  readonly velocity: Float64Array;
  /** [gate], from noise, from the air's variation, and `systematic`. */
  readonly variance: Float64Array;
  /** [gate]: the range in m/s over which the echo moved during the period. */
  readonly sweep: Float64Array;
  /** [gate][dwell]: each dwell's weighted residual, which shows how beams are correlated. Empty if they take turns. */
  readonly influence: Float64Array;
}

/** An echo with less `evidence` than this is faint: under about five standard deviations in the whole period. */
export const FAINT_EVIDENCE = 11;

export function unknowns(length: number): Float64Array {
  return new Float64Array(length).fill(Number.NaN);
}

export function emptySeries(beam: Beam): VelocitySeries {
  const gates = beam.points.length;
  const values = gates * beam.dwells.length;
  return {
    beam,
    velocities: unknowns(values),
    variances: unknowns(values),
    systematic: new Float64Array(gates),
    snr: unknowns(gates),
    spread: unknowns(gates),
    fallSpeed: unknowns(gates),
    evidence: unknowns(gates),
    flags: new Uint32Array(gates),
  };
}
