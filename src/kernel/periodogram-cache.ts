/** A radar has a few modes, whose dwells may alternate. */
const KEPT_RESULTS = 4;

/** Keeps the latest few results of a function that makes tables. Callers must not change them. */
export function rememberRecent<Words extends (string | number)[], Result>(
  make: (...words: Words) => Result,
): (...words: Words) => Result {
  const kept = new Map<string, Result>();
  return (...words) => {
    const key = words.join();
    const result = kept.get(key) ?? make(...words);
    kept.set(key, result);
    const [oldest] = kept.keys();
    if (kept.size > KEPT_RESULTS) kept.delete(oldest);
    return result;
  };
}
