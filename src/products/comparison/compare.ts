// Compares profiles with a reference: pairs the levels, and sums up their differences.
import { extent, max, mean, min } from "d3-array";
import * as v from "valibot";
import { BraggwindError, fieldError } from "../../errors.ts";
import { groupBy } from "../../group.ts";
import { formatTime } from "../../observation/time.ts";
import { optionsSchema, resolveOptions } from "../../options/definition.ts";
import type { HeightStatistics, WindComparison } from "../../profile/comparison.ts";
import type { ProfilesDocument, WindProfile } from "../../profile/model.ts";
import { heightOffset, type ReferenceWinds } from "../../profile/reference.ts";
import { clip, finite, parseWith } from "../../schema.ts";
import { alignmentOf } from "./alignment.ts";
import { COMPARISON_OPTIONS, type ComparisonOptions } from "./options.ts";
import { isComparable, type Pair, pairsOf } from "./pairs.ts";
import { statisticsOf, verdictOn } from "./statistics.ts";

const time = v.nullable(
  v.pipe(
    v.string(),
    v.check(
      (text) => text.endsWith("Z") && !Number.isNaN(Date.parse(text)),
      "expected a time such as 2026-03-01T12:00:00Z",
    ),
  ),
);
const levels = v.pipe(
  v.array(v.object({ height: finite, u: finite, v: finite })),
  v.minLength(1),
  v.check((all) => all.every(({ height }, i) => i === 0 || height > all[i - 1].height), "expected rising heights"),
);
/** A reference is plain data, which a caller may have made by hand. */
const referenceSchema = v.object({
  datum: v.picklist(["site", "sea-level"]),
  altitude: v.optional(finite),
  profiles: v.array(v.object({ start: time, end: time, levels })),
});

function timesOf(profiles: readonly { start: string | null; end: string | null }[]): string[] {
  const times = extent(profiles.flatMap(({ start, end }) => [start, end].map((text) => Date.parse(text ?? ""))));
  return times.flatMap((each) => (each === undefined ? [] : formatTime(each)));
}

function coverage(profiles: readonly { start: string | null; end: string | null }[], heights: number[]): string {
  const [lowest = 0, highest = 0] = extent(heights);
  return `${timesOf(profiles).join(" to ") || "any time"} and ${Math.round(lowest)} to ${Math.round(highest)} m`;
}

function noPairs(
  profiles: readonly WindProfile[],
  reference: ReferenceWinds,
  offset: number,
  options: ComparisonOptions,
): BraggwindError {
  const ours = profiles.flatMap(({ levels }) => levels.filter((level) => isComparable(level, options)));
  const theirs = reference.profiles.flatMap(({ levels }) => levels.map(({ height }) => height + offset));
  const heights = ours.map(({ height }) => height);
  const areApart = (a: number[], b: number[]): boolean =>
    Number(min(a)) > Number(max(b)) || Number(min(b)) > Number(max(a));
  const [own, other] = [profiles, reference.profiles].map((all) => timesOf(all).map(Date.parse));
  const cause = !areApart(heights, theirs)
    ? "Their times do not match; the max-time-difference option widens the match."
    : areApart(own, other)
      ? "Neither their times nor their heights overlap."
      : "Their heights do not overlap; check the site's altitude and the reference's datum.";
  const reason =
    ours.length === 0
      ? "The profiles have no good wind at the heights that were asked for."
      : `${cause} The radar's winds cover ${coverage(profiles, heights)} above the site, and the reference's ${coverage(reference.profiles, theirs)}.`;
  return new BraggwindError("invalid-data", `No level has a reference wind to compare with. ${reason}`);
}

function profilesInMode({ profiles }: ProfilesDocument, mode: string | undefined): readonly WindProfile[] {
  const chosen = profiles.filter((profile) => mode === undefined || profile.mode === mode);
  if (mode === undefined || chosen.length > 0) return chosen;
  const modes = clip([...new Set(profiles.flatMap((profile) => profile.mode ?? []))].join(", ")) || "none";
  throw fieldError("invalid-option", "mode", `"${clip(mode)}" is not a mode of the profiles, which have ${modes}`);
}

function byHeight(pairs: readonly Pair[], layerDepth: number | undefined): HeightStatistics[] {
  const keyOf = ({ height }: Pair): string => String(layerDepth ? Math.floor(height / layerDepth) : Math.round(height));
  return groupBy(pairs, ({ profile }) => profile.mode ?? "").flatMap((inMode) =>
    groupBy(inMode, keyOf)
      .map((same) => ({
        mode: same[0].profile.mode,
        height: mean(same, ({ height }) => height) ?? 0,
        ...statisticsOf(same),
      }))
      .sort((a, b) => a.height - b.height),
  );
}

/** `mostLookups` bounds the work, as the number of times that a level is looked up in a reference profile. */
export function compare(
  document: ProfilesDocument,
  reference: ReferenceWinds,
  given?: ComparisonOptions,
  mostLookups = Number.POSITIVE_INFINITY,
): WindComparison {
  const options = resolveOptions(optionsSchema(COMPARISON_OPTIONS), given);
  if (document?.format !== "braggwind-profiles") {
    const advice = "pass the result of `readProfiles` or `profilesDocument(profiles, site)`";
    throw new BraggwindError("invalid-data", `Expected a "braggwind-profiles" document: ${advice}.`);
  }
  parseWith<unknown>(referenceSchema, reference, "invalid-data", "reference");
  const site = { ...document.site, ...(options.altitude !== undefined && { altitude: options.altitude }) };
  const offset = heightOffset(reference, site.altitude);
  const profiles = profilesInMode(document, options.mode);
  const pairs = pairsOf(profiles, reference.profiles, { offset, mostLookups }, options);
  if (pairs.length === 0) throw noPairs(profiles, reference, offset, options);

  const compared = [...new Set(pairs.map(({ profile }) => profile))];
  const [start, end] = timesOf(compared);
  const overall = statisticsOf(pairs);
  return {
    format: "braggwind-comparison",
    version: 1,
    site,
    settings: { ...options },
    start,
    end,
    profileCount: compared.length,
    ...overall,
    statedErrors: verdictOn(overall),
    ...alignmentOf(pairs),
    heights: byHeight(pairs, options.layerDepth),
  };
}
