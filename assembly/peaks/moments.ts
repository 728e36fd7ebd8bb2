// The classical moments of one peak in each spectrum: sums over the run of bins above the noise, round the ends.
import { around, averages, bins, correlationLength, gates, isUsable, spectrumOf, zeroBin } from "../shared/batch";
import { at, put, rowOf, square } from "../shared/lanes";

/** Power in units of one bin's noise; the rest in bins. All NaN where nothing is detected. */
enum Moment {
  Power = 0,
  Position = 1,
  /** Of the position. */
  Variance = 2,
  Spread = 3,
  Size = 4,
}

/** Where to look in a gate, in bins. A NaN `Centre` means nowhere. */
enum Search {
  Centre = 0,
  First = 1,
  Last = 2,
  Size = 3,
}

/** Past the Nyquist velocity the filter falls toward a null, and dividing by it would blow up noise. */
const LEAST_RESPONSE: f32 = 0.1;

/** The power response of summing `pulses` pulses, at `cycles` per summed sample. */
function integrationResponse(cycles: f32, pulses: f32): f32 {
  const phase = Mathf.PI * cycles;
  if (pulses === 1 || abs(phase) < 1e-3) return 1;
  return max(square(Mathf.sin(phase) / (pulses * Mathf.sin(phase / pulses))), LEAST_RESPONSE);
}

/** The least power that counts as an echo (Riddle et al. 2012): about one false alarm in a thousand spectra. */
function detectionThreshold(): f32 {
  // The formula's root turns imaginary for one or two averages of a long spectrum; its value at 128 bins holds there.
  return (25 * Mathf.sqrt(max(averages - 2.3125 + 170 / <f32>bins, 0.5 * averages))) / averages;
}

function strongestBin(row: usize, first: i32, last: i32): i32 {
  let strongest = first;
  for (let bin = first + 1; bin <= last; bin++) if (around(row, bin) > around(row, strongest)) strongest = bin;
  return strongest;
}

function measure(row: usize, peak: i32, lowest: i32, highest: i32, pulses: f32, moments: usize): void {
  let first = peak;
  let last = peak;
  while (first > lowest && around(row, first - 1) > 1) first--;
  while (last < highest && around(row, last + 1) > 1) last++;
  // The peak is taken to be unaliased: at the bin of the spectrum where it lies.
  const turns = <f32>bins * Mathf.floor(<f32>peak / <f32>bins);
  let received: f64 = 0;
  let power: f64 = 0;
  let moment: f64 = 0;
  let squares: f64 = 0;
  // Sums of each bin's variance times 1, t and t², where t is its distance from the peak.
  let error0: f64 = 0;
  let error1: f64 = 0;
  let error2: f64 = 0;
  for (let bin = first; bin <= last; bin++) {
    const value = around(row, bin);
    const response = integrationResponse((<f32>bin - turns - zeroBin) / <f32>bins, pulses);
    const echo = <f64>((value - 1) / response);
    const variance = <f64>square(value / response) / <f64>(averages + 1);
    const t = <f64>(bin - peak);
    received += <f64>(value - 1);
    power += echo;
    moment += echo * t;
    squares += echo * t * t;
    error0 += variance;
    error1 += variance * t;
    error2 += variance * t * t;
  }
  if (!(received > <f64>detectionThreshold())) return;
  const mean = moment / power;
  put(moments, Moment.Power, <f32>power);
  put(moments, Moment.Position, <f32>peak - turns + <f32>mean);
  put(
    moments,
    Moment.Variance,
    correlationLength * <f32>((error2 - 2 * mean * error1 + mean * mean * error0) / (power * power)),
  );
  put(moments, Moment.Spread, <f32>(squares / power - mean * mean));
}

/**
 * Writes f32 `moments` [gate][Moment.Size] for one dwell. `searches` is f32 [gate][Search.Size], or 0 to take each
 * spectrum's strongest bin.
 */
export function measureMoments(dwell: i32, pulses: f32, searches: usize, moments: usize): void {
  const half = (bins - 1) >> 1;
  for (let gate = 0; gate < gates; gate++) {
    const result = rowOf(moments, gate, Moment.Size);
    for (let field = 0; field < Moment.Size; field++) put(result, field, NaN);
    if (!isUsable(dwell, gate)) continue;
    const row = spectrumOf(dwell, gate);
    if (searches === 0) {
      const peak = strongestBin(row, 0, bins - 1);
      measure(row, peak, peak - half, peak + half, pulses, result);
      continue;
    }
    const search = rowOf(searches, gate, Search.Size);
    if (Number.isNaN(at(search, Search.Centre))) continue;
    const first = <i32>at(search, Search.First);
    const last = <i32>at(search, Search.Last);
    measure(row, strongestBin(row, first, last), first, last, pulses, result);
  }
}
