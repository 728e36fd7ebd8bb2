// Wind profiles as BUFR, one message each, in the WMO sequence 3 09 024 or 3 09 021.

import { dataError } from "../../../errors.ts";
import { LIGHT_SPEED } from "../../../observation/dwell.ts";
import type { Site } from "../../../observation/model.ts";
import { FLAG_BITS } from "../../../profile/flags.ts";
import { DOUBTS } from "../../../profile/level.ts";
import type { RadarRecord, WindLevel, WindProfile } from "../../../profile/model.ts";
import type { Encoder } from "../encoder.ts";
import { ELEMENTS, TEXT_LENGTHS } from "./elements.ts";
import { profileIdentifiers } from "./identifier.ts";
import { type Element, encodeMessage, type Field, field, fits, textFields } from "./message.ts";
import { type BufrOptions, type StationIdentifiers, stationIdentifiers } from "./options.ts";

const MINUTE = 60_000;
/** Code tables 0 02 003 and 0 02 006. The figure covers radars, sodars and lidars alike. */
const WIND_PROFILER = 6;
/** Code table 0 08 021. */
const [TIME_AVERAGED, END_OF_SCAN] = [2, 29];
/** Code table 0 33 002. */
const [NOT_SUSPECT, SUSPECT] = [0, 1];
/** Doubts about u and v that say nothing of w, as where only the vertical beam has an echo. */
const HORIZONTAL_DOUBTS =
  FLAG_BITS["too-few-beams"] | FLAG_BITS["poor-geometry"] | FLAG_BITS["large-error"] | FLAG_BITS["sign-unknown"];
/** m/s. A w with a larger standard error says little, since the air's own is seldom as large. */
const LARGEST_W_ERROR = 0.5;
/** The share by which 3 09 021's steps of 100 MHz may miss a frequency, and still name its band. */
const LARGEST_FREQUENCY_ERROR = 0.2;

interface Station extends StationIdentifiers {
  /** 3 01 021 */
  readonly position: Field[];
  readonly altitude: number;
  readonly frequency?: number;
  readonly radar?: RadarRecord;
}

/** In whole minutes, which is all that the sequences hold. */
interface Period {
  readonly start: Date;
  readonly end: Date;
  readonly identifier: string;
}

interface Sequence {
  header(station: Station, period: Period): Field[];
  /** Width of the count of levels. */
  readonly countBits: number;
  readonly hasErrors: boolean;
}

/** 3 01 001, 3 01 021 and 0 07 030 */
function stationFields({ wmo, position, altitude }: Station): Field[] {
  return [
    field(ELEMENTS.blockNumber, wmo?.block),
    field(ELEMENTS.stationNumber, wmo?.station),
    ...position,
    field(ELEMENTS.stationHeight, altitude),
  ];
}

/** 3 01 011 and 3 01 012 */
function timeFields(time: Date): Field[] {
  return [
    field(ELEMENTS.year, time.getUTCFullYear()),
    field(ELEMENTS.month, time.getUTCMonth() + 1),
    field(ELEMENTS.day, time.getUTCDate()),
    field(ELEMENTS.hour, time.getUTCHours()),
    field(ELEMENTS.minute, time.getUTCMinutes()),
  ];
}

/** A VHF radar's frequency would round to 0 or 100 MHz, and is left missing. */
function coarseFrequency(frequency = Number.NaN): number | undefined {
  const step = 10 ** -ELEMENTS.frequency.scale;
  const rounded = step * Math.round(frequency / step);
  return Math.abs(rounded / frequency - 1) <= LARGEST_FREQUENCY_ERROR ? rounded : undefined;
}

const SEQUENCES: Record<NonNullable<BufrOptions["bufrSequence"]>, Sequence> = {
  "309024": {
    header: (station, { start, end, identifier }) => [
      field(ELEMENTS.wigosSeries, station.wigos?.series),
      field(ELEMENTS.wigosIssuer, station.wigos?.issuer),
      field(ELEMENTS.wigosIssueNumber, station.wigos?.issue),
      ...textFields(TEXT_LENGTHS.wigosLocalIdentifier, station.wigos?.local),
      ...stationFields(station),
      field(ELEMENTS.timeSignificance, END_OF_SCAN),
      ...timeFields(end),
      field(ELEMENTS.instrumentType, WIND_PROFILER),
      ...textFields(TEXT_LENGTHS.profileIdentifier, identifier),
      ...textFields(TEXT_LENGTHS.instrumentModel),
      field(ELEMENTS.fineFrequency, station.frequency),
      field(ELEMENTS.timeSignificance, TIME_AVERAGED),
      // Negative, since the period precedes the time just given (note to Table B, class 04).
      field(ELEMENTS.timePeriod, (start.getTime() - end.getTime()) / MINUTE),
    ],
    countBits: 16,
    hasErrors: false,
  },
  "309021": {
    header: (station, { start, end }) => [
      ...stationFields(station),
      ...timeFields(start),
      ...timeFields(end),
      field(ELEMENTS.equipmentType, WIND_PROFILER),
      field(ELEMENTS.frequency, coarseFrequency(station.frequency)),
    ],
    countBits: 8,
    hasErrors: true,
  },
};

/** Components that share one quality figure. If one cannot be written, none is. */
function windFields(
  element: Element,
  components: readonly (readonly [value: number | null, error: number | null])[],
  isGood: boolean,
  hasErrors: boolean,
): Field[] {
  const isKnown = components.every(([value]) => fits(element, value));
  const fields = components.flatMap(([value, error]) => {
    // An error that rounded to zero would claim a perfect measurement.
    const shownError = isKnown && error !== null ? Math.max(error, 10 ** -element.scale) : null;
    return [field(element, isKnown ? value : null), ...(hasErrors ? [field(element, shownError)] : [])];
  });
  return [...fields, field(ELEMENTS.quality, isKnown ? (isGood ? NOT_SUSPECT : SUSPECT) : null)];
}

/** A level's quality is that of its horizontal wind. */
function hasGoodW({ quality, flags, u, wError }: WindLevel): boolean {
  const doubts = flags.reduce((bits, flag) => bits | FLAG_BITS[flag], 0) & DOUBTS;
  const isDoubtHorizontal = (doubts & ~HORIZONTAL_DOUBTS) === 0 && (doubts !== 0 || u === null);
  return (quality === "good" || isDoubtHorizontal) && (wError ?? 0) <= LARGEST_W_ERROR;
}

/** A sodar states a wavelength too, but has pulses of many milliseconds. */
function radioFrequencyOf({ frequency, wavelength, pulseWidth }: Partial<RadarRecord> = {}): number | undefined {
  return frequency ?? (wavelength && Number(pulseWidth) < 1e-3 ? LIGHT_SPEED / wavelength : undefined);
}

function resolutionAt(height: number, radar: RadarRecord | undefined): number | undefined {
  return (radar?.modes?.find(({ lowest, highest }) => height >= lowest && height <= highest) ?? radar)
    ?.verticalResolution;
}

function levelFields(level: WindLevel, station: Station, { hasErrors }: Sequence): Field[] {
  const isGood = level.quality === "good";
  const horizontal = [[level.u, level.uError] as const, [level.v, level.vError] as const];
  return [
    field(ELEMENTS.height, station.altitude + level.height),
    ...station.position,
    ...windFields(ELEMENTS.horizontalWind, horizontal, isGood, hasErrors),
    ...windFields(ELEMENTS.verticalWind, [[level.w, level.wError]], hasGoodW(level), hasErrors),
    field(ELEMENTS.verticalResolution, resolutionAt(level.height, station.radar)),
    field(ELEMENTS.volumeWidth),
  ];
}

/** One subset, or several where there are more levels than the sequence can count. */
function subsetsOf(levels: readonly WindLevel[], station: Station, period: Period, sequence: Sequence): Field[][] {
  const placed = levels.filter(({ height }) => fits(ELEMENTS.height, station.altitude + height));
  const most = 2 ** sequence.countBits - 1;
  return Array.from({ length: Math.ceil(placed.length / most) || 1 }, (_, i) => {
    const part = placed.slice(i * most, (i + 1) * most);
    const count: Field = [part.length, sequence.countBits];
    return [
      ...sequence.header(station, period),
      count,
      ...part.flatMap((level) => levelFields(level, station, sequence)),
    ];
  });
}

function periodOf({ start, end }: WindProfile, identifier: string): Period {
  const first = Math.floor(Date.parse(start) / MINUTE);
  const last = Math.max(first + 1, Math.round(Date.parse(end) / MINUTE));
  return { start: new Date(first * MINUTE), end: new Date(last * MINUTE), identifier };
}

function stationOf({ latitude, longitude, altitude }: Site, options: BufrOptions): Station {
  if (altitude === undefined) {
    const problem = "is missing, and BUFR gives heights above sea level: give the site's altitude as an option";
    throw dataError("site.altitude", problem);
  }
  const wrapped = longitude && longitude - 360 * Math.round(longitude / 360);
  const position = [field(ELEMENTS.latitude, latitude), field(ELEMENTS.longitude, wrapped)];
  return { ...stationIdentifiers(options), position, altitude, frequency: options.bufrFrequency };
}

export function profilesBufr(site: Site, options: BufrOptions): Encoder<WindProfile> {
  const fixed = stationOf(site, options);
  const { bufrSequence: sequence = "309024", bufrCentre: centre, bufrSubCentre: subCentre } = options;
  const identify = profileIdentifiers();
  return {
    add(profile) {
      const station = { ...fixed, frequency: fixed.frequency ?? radioFrequencyOf(profile.radar), radar: profile.radar };
      const period = periodOf(profile, identify(profile));
      const subsets = subsetsOf(profile.levels, station, period, SEQUENCES[sequence]);
      return encodeMessage({ centre, subCentre, time: period.end, sequence, subsets });
    },
    end: () => "",
  };
}
