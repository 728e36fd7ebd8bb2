const MEANINGS = {
  "no-data": "The gate holds no valid samples.",
  "no-echo": "No echo stands out from the noise.",
  "too-few-beams": "Too few beams have an echo here to give the horizontal wind.",
  "poor-geometry": "The beams point in directions that cannot give every component.",
  "w-assumed": "Vertical motion was assumed, not measured, when solving for u and v.",
  clutter: "Ground clutter was removed.",
  interference: "Radio interference was removed.",
  transient: "Passing targets, such as birds or aircraft, were removed.",
  outlier: "Dwells or a beam that disagreed with the rest were left out.",
  rain: "Precipitation was seen.",
  "precipitation-only": "The air's own echo was not seen: any u and v are the precipitation's, and w is withheld.",
  unfolded: "A velocity beyond the Nyquist interval was unfolded.",
  "weak-echo": "The echo is too weak to rule out noise.",
  "large-error": "The standard error is above the limit, or lowers the confidence.",
  "beams-disagree": "Redundant beams disagree by more than their errors allow.",
  discontinuous: "The wind does not fit the levels above and below.",
  unsteady: "The wind changed within the period, or was seen in only a part of it.",
  ambiguous: "Another choice of echoes or of aliases fits almost as well.",
  "point-targets": "The echo flickers as birds or aircraft do, and may not move with the air.",
  "low-correlation": "The spaced antennas' signals are too weakly correlated, or fade too fast.",
  "poor-fit": "The correlations do not fit air that drifts through the beam.",
  "sign-unknown": "The fringes stand still, so the transverse wind has no sign.",
  "no-fringes": "The echo shows no modulation by the fringes: turbulence or noise hides it.",
  implausible: "The wind is faster than any that the lower atmosphere has.",
  "faulty-beam":
    "A beam that is dead, or that misfits at all heights, was found. It was left out if it could be named.",
  "direct-signal": "The gate lies at or before the transmitter's direct signal, and holds no air.",
  "w-uncertain": "The standard error of w is above the limit, or snow may make it, so w is withheld.",
  "second-trip": "The echo breaks from the profile below, and may come from beyond the unambiguous range.",
  excluded: "The station file leaves out data here.",
} as const;

/** A reason for a level's quality, or a record of what was found and removed. */
export type Flag = keyof typeof MEANINGS;

/** What each flag means. A flag's place here is its bit in binary files, so new flags go at the end. */
export const FLAG_MEANINGS: Readonly<Record<Flag, string>> = MEANINGS;

const FLAGS = Object.keys(MEANINGS) as Flag[];

/** Flags are sets of bits until the output, so that no gate needs an object. */
export const FLAG_BITS = Object.fromEntries(FLAGS.map((flag, i) => [flag, 1 << i])) as Readonly<Record<Flag, number>>;

export function flagsOf(bits: number): Flag[] {
  const flags: Flag[] = [];
  // The lowest bit that is set, again and again.
  for (let rest = bits; rest !== 0; rest &= rest - 1) flags.push(FLAGS[31 - Math.clz32(rest & -rest)]);
  return flags;
}
