// Waterman's comparison of a bistatic radar with a monostatic one at mid-path that views the same volume.
import { radians } from "../geometry/vector.ts";
import { optionsSchema, resolveOptions } from "../options/definition.ts";
import { skyTemperature } from "./atmosphere.ts";
import { COMPARE_OPTIONS, type CompareOptions } from "./options.ts";

/** A bistatic radar's parts, each over the monostatic radar's. */
export type Hardware = Required<Omit<CompareOptions, "scatterAngle" | "frequency" | "receiverTemperature">>;

/** What a bistatic radar gives, each over what the monostatic radar gives. */
export interface Ratios {
  /** Received. */
  readonly power: number;
  readonly volume: number;
  /** The volume's extent along the path. */
  readonly base: number;
  /** The volume's extent across the path. */
  readonly width: number;
  /** The volume's vertical extent. */
  readonly height: number;
  /** The size of the eddies that scatter. */
  readonly braggScale: number;
  /** The Doppler shift of one velocity. */
  readonly doppler: number;
  /** The least height of a ground feature that gives clutter. */
  readonly clutterHeight: number;
}

/** Parts that keep the monostatic volume's three dimensions at the scatter angle, with the same transmitter power. */
export interface Trade extends Omit<Hardware, "powerRatio"> {
  /** The ratio of received powers that is left at that angle. */
  readonly power: number;
}

/** How well a bistatic radar's echo stands out of its noise, each over the monostatic radar's figure. */
export interface NoiseRatios {
  /** Of the sky and the receiver together. */
  readonly systemTemperature: number;
  /** Of one pulse. The noise's bandwidth goes as one over the pulse's length. */
  readonly snr: number;
  /** The SNR over the least that a spectrum shows, with equal dwells, pulse rates and spans of air velocity. */
  readonly detectability: number;
}

export interface Comparison extends Ratios, NoiseRatios {
  readonly format: "braggwind-comparison";
  readonly version: 1;
  /** Degrees. */
  readonly scatterAngle: number;
  readonly given: Hardware;
  /** Of the monostatic radar in Hz, and of both receivers in K. */
  readonly frequency: number;
  readonly receiverTemperature: number;
  /**
   * The wavelength and pulse that, with unchanged antennas, keep resolution and power at every angle from backscatter
   * down to this one; and the least antennas that still do so at this angle.
   */
  readonly trade: Trade;
  /** The trade taken as far as it goes at this angle alone, where no power is left over. */
  readonly tightestTrade: Trade;
}

const schema = optionsSchema(COMPARE_OPTIONS);

/** `s` is 1 / sin(scatter angle / 2). */
function ratiosOf(s: number, hardware: Hardware): Ratios {
  const { powerRatio, wavelengthRatio, pulseRatio, apertureXRatio: x, apertureYRatio: y } = hardware;
  const base = (wavelengthRatio * s * s) / x;
  const width = (wavelengthRatio * s) / y;
  const height = pulseRatio * s;
  return {
    power: (powerRatio * x * y * pulseRatio * s ** (11 / 3)) / Math.cbrt(wavelengthRatio),
    volume: base * width * height,
    base,
    width,
    height,
    braggScale: wavelengthRatio * s,
    doppler: 1 / (wavelengthRatio * s),
    clutterHeight: s * s,
  };
}

/**
 * A larger Doppler shift leaves fewer pulses to integrate coherently, in proportion, and gives as many more spectra to
 * average, which lower the threshold by their root.
 */
function noiseRatiosOf({ power, doppler }: Ratios, given: Hardware, frequency: number, receiver: number): NoiseRatios {
  const systemTemperature =
    (receiver + skyTemperature(frequency / given.wavelengthRatio)) / (receiver + skyTemperature(frequency));
  const snr = (power * given.pulseRatio) / systemTemperature;
  return { systemTemperature, snr, detectability: snr / Math.sqrt(doppler) };
}

/** Height, base and width of 1 fix the pulse and the antenna for any wavelength. The power is then λ'^(5/3) s^(17/3). */
function tradeAt(s: number, wavelengthRatio: number): Trade {
  const parts = {
    wavelengthRatio,
    pulseRatio: 1 / s,
    apertureXRatio: wavelengthRatio * s * s,
    apertureYRatio: wavelengthRatio * s,
  };
  return { ...parts, power: ratiosOf(s, { ...parts, powerRatio: 1 }).power };
}

/**
 * What moving the receiver away gains and loses, as ratios of bistatic to monostatic, and the trade solved the other
 * way: the parts that keep the monostatic resolution and power.
 *
 * @example
 * ```ts
 * compareRadars({ scatterAngle: 60, wavelengthRatio: 1 / 8, pulseRatio: 1 / 2 }).power; // 12.7
 * ```
 */
export function compareRadars(options?: CompareOptions): Comparison {
  const { scatterAngle, frequency, receiverTemperature, ...given } = resolveOptions(
    schema,
    options,
  ) as Required<CompareOptions>;
  const s = 1 / Math.sin(radians(scatterAngle / 2));
  const ratios = ratiosOf(s, given);
  return {
    format: "braggwind-comparison",
    version: 1,
    scatterAngle,
    ...ratios,
    ...noiseRatiosOf(ratios, given, frequency, receiverTemperature),
    given,
    frequency,
    receiverTemperature,
    // Power is least in backscatter, where it is λ'^(-1/3) τ'. So λ' = τ'³ makes up for the shorter pulse.
    trade: tradeAt(s, s ** -3),
    tightestTrade: tradeAt(s, s ** (-17 / 5)),
  };
}
