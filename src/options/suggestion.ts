// The known word that a misspelt one was probably meant for.

/** A slip of the fingers changes at most this many letters. */
const LARGEST_SLIP = 2;

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

export function nearestWord(word: string, known: readonly string[]): { nearest: string; distance: number } {
  const distances = known.map((name) => (word.length > 3 && name.startsWith(word) ? 0 : editDistance(word, name)));
  const distance = Math.min(...distances);
  return { nearest: known[distances.indexOf(distance)], distance };
}

/** " Did you mean …?", or nothing if no known word is close. */
export function suggestion(word: string, known: readonly string[]): string {
  const { nearest, distance } = nearestWord(word, known);
  return distance <= LARGEST_SLIP && word.length > LARGEST_SLIP ? ` Did you mean ${nearest}?` : "";
}
