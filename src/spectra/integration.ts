// Coherent integration weakens fast echoes, and so tilts an echo toward zero Doppler and narrows it.

/** Within this many widths of one of the filter's nulls, the echo is split in two and its centre is lost. */
const NULL_CLEARANCE = 2;
/** Keeps the corrected SNR within 20 dB of the observed one. */
const LEAST_RESPONSE = 0.01;

/** How to get from a Gaussian echo as it was observed to the true one. */
export interface IntegrationEffect {
  /** m/s to add to the velocity. */
  readonly shift: number;
  /** Of that shift. */
  readonly variance: number;
  /** The true spectral variance. */
  readonly spectralVariance: number;
  /** The share of the power that came through. */
  readonly response: number;
}

/** `velocity` is unfolded, `spectralVariance` is as observed, and velocities alias every `span`. */
export function integrationEffect(
  velocity: number,
  spectralVariance: number,
  span: number,
  pulses: number,
): IntegrationEffect {
  const rate = Math.PI / span;
  const phase = rate * velocity;
  if (pulses === 1 || Math.abs(phase) < 1e-3) return { shift: 0, variance: 0, spectralVariance, response: 1 };
  const sine = Math.sin(phase);
  const pulseSine = pulses * Math.sin(phase / pulses);
  const response = Math.max((sine / pulseSine) ** 2, LEAST_RESPONSE);
  const observed = Math.max(spectralVariance, 0);
  const toNull = Math.abs(Math.abs(velocity) - span * Math.max(1, Math.round(Math.abs(velocity) / span)));
  if (toNull < NULL_CLEARANCE * Math.sqrt(observed))
    return { shift: 0, variance: 4 * observed, spectralVariance, response };

  // The first two derivatives of the response's logarithm, which add to those of the echo's.
  const slope = 2 * rate * (Math.cos(phase) / sine - Math.cos(phase / pulses) / pulseSine);
  const curvature = -2 * rate * rate * (1 / sine ** 2 - 1 / pulseSine ** 2);
  const widening = 1 / Math.max(1 + curvature * observed, 0.5);
  const shift = -slope * observed * widening;
  // The width, and so the shift, is known to about a quarter.
  return { shift, variance: (shift / 4) ** 2, spectralVariance: spectralVariance * widening, response };
}
