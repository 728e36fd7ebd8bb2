// Which way positive velocities point, where a file says so in words. Missing that turns the wind by 180°.
import { fieldError } from "../../errors.ts";

type Sense = "toward" | "away";

/** Longer text is cut: it is searched for a remark, not parsed. */
const LONGEST_REMARK = 32_768;
const INSTRUMENT = "(?:radar|instrument|antenna|lidar|sodar|profiler|receiver|sensor)";
/** "Toward" counts where it names the instrument or nothing, and so not in "positive toward the east". */
const TOWARD = `towards?(?= (?:the )?${INSTRUMENT}| ?(?:$|[^a-z ])| (?:is|are|and|positive|negative)\\b)`;
const WORDS = new RegExp(`\\b(?:positive|negative|${TOWARD}|approaching|inbound|away|receding|outbound)\\b`, "g");

/** What positive means by each sign and its direction, taken in turn, as in "positive/negative is away/toward". */
function sensesInSentence(sentence: string): Sense[] {
  const words = Array.from(sentence.matchAll(WORDS), ([word]) => word);
  const isSign = (word: string): boolean => word === "positive" || word === "negative";
  const signs = words.filter(isSign);
  const directions = words.filter((word) => !isSign(word)).slice(0, signs.length);
  return directions.map((word, i) =>
    /^(toward|approaching|inbound)/.test(word) === (signs[i] === "positive") ? "toward" : "away",
  );
}

/** Whether a remark makes approach positive. A sentence on Doppler frequency, whose sign is opposite, is passed over. */
export function saysToward(remark: string, field: string): boolean {
  const sentences = remark
    .slice(0, LONGEST_REMARK)
    .toLowerCase()
    .replace(/[_ \t]+/g, " ")
    .split(/[\n;]|\. /)
    .filter((sentence) => /velocit/.test(sentence) || !/frequenc|shift/.test(sentence));
  const senses = new Set(sentences.flatMap(sensesInSentence));
  if (senses.size < 2) return senses.has("toward");
  throw fieldError("invalid-data", field, "is said to be positive both toward the radar and away: remove one remark");
}
