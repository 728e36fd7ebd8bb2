// The schemas of an observation's fields, other than its arrays.
import * as v from "valibot";
import { between, clip, finite, positive, type Schema, wholeBetween } from "../schema.ts";
import { calibrationSchema } from "./calibration.ts";
import { fringesSchema } from "./fringes.ts";
import { type DwellHeader, type Place, type Site, WINDOWS, type WindowName } from "./model.ts";
import { formatTime, isFormatted, parseTime } from "./time.ts";

/** Metres. No end of a link, and no gate, is further from the site than half way round the earth. */
export const FARTHEST = 2e7;
const YEAR_SECONDS = 366 * 86_400;

const latitude = between(-90, 90);
const longitude = between(-360, 360);
const metres = between(-FARTHEST, FARTHEST);
const flatPlace = v.object({ east: metres, north: metres, up: v.optional(metres, 0) });
const geodeticPlace = v.object({ latitude, longitude, altitude: metres });

export const placeSchema: Schema<Place> = v.lazy((input) =>
  typeof input === "object" && input !== null && ("latitude" in input || "longitude" in input)
    ? geodeticPlace
    : flatPlace,
);

export const siteSchema: Schema<Site> = v.object({
  name: v.optional(v.string()),
  latitude: v.optional(latitude),
  longitude: v.optional(longitude),
  altitude: v.optional(metres),
});

export const timeSchema: Schema<string> = v.pipe(
  v.string(),
  v.rawTransform(({ dataset: { value }, addIssue, NEVER }) => {
    if (isFormatted(value)) return value;
    const time = parseTime(value);
    if (!Number.isNaN(time)) return formatTime(time);
    addIssue({ message: `expected an ISO 8601 time such as 2026-03-01T12:00:00Z, found "${clip(value)}"` });
    return NEVER;
  }),
);

const measure = v.optional(finite);
const receptionSchema = v.object({
  lock: v.picklist(["direct-signal", "gps", "none"]),
  problem: v.optional(v.string()),
  clockError: measure,
  directSnr: measure,
  gaps: measure,
  lostSamples: measure,
  clippedShare: measure,
});

export const headerSchema: Schema<Omit<DwellHeader, "ranges">> = v.object({
  time: timeSchema,
  duration: v.optional(between(0, YEAR_SECONDS)),
  mode: v.optional(v.string()),
  azimuth: finite,
  elevation: between(-90, 180),
  transmitter: v.optional(placeSchema),
  receiver: v.optional(placeSchema),
  receiverName: v.optional(v.string()),
  beamOrigin: v.optional(v.picklist(["transmitter", "receiver"])),
  frequency: v.optional(between(1, 1e16)),
  wavelength: v.optional(between(1e-8, 3000)),
  beamWidth: v.optional(v.pipe(positive, v.maxValue(180))),
  pulseWidth: v.optional(positive),
  sampleInterval: v.optional(between(1e-10, 1000)),
  coherentIntegrations: v.optional(wholeBetween(1, 1e9)),
  calibration: v.optional(calibrationSchema),
  fringes: v.optional(fringesSchema),
  reception: v.optional(receptionSchema),
});

/** The fewest bins in which an echo can be told from noise. */
export const FEWEST_BINS = 8;

export const iqFieldsSchema: Schema<{ bins?: number }> = v.object({
  bins: v.optional(wholeBetween(FEWEST_BINS, Number.MAX_SAFE_INTEGER)),
});

export const spectraFieldsSchema: Schema<{
  averages?: number;
  window?: WindowName;
  zeroBin?: number;
  dcBins?: number;
}> = v.object({
  averages: v.optional(between(1, 1e9)),
  window: v.optional(v.picklist(WINDOWS)),
  zeroBin: v.optional(between(-1e6, 1e6)),
  dcBins: v.optional(v.picklist([0, 1, 3, 5, 7])),
});

export const velocityFieldsSchema: Schema<{ averaged?: boolean; nyquistVelocity?: number; detectionHeight?: number }> =
  v.object({
    averaged: v.optional(v.boolean()),
    nyquistVelocity: v.optional(positive),
    detectionHeight: v.optional(between(0, FARTHEST)),
  });
