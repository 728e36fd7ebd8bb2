// Warnings go in a header, so that a reply in any format has them.

export const WARNINGS_HEADER = "Braggwind-Warnings";
/** Characters. Proxies commonly refuse a reply whose headers pass 4 kB together. */
const LONGEST = 3000;

/** As JSON in printable ASCII, whatever the files' names hold. */
function spelt(warnings: readonly string[]): string {
  return JSON.stringify(warnings).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function warningHeaders(warnings: readonly string[]): Record<string, string> {
  if (warnings.length === 0) return {};
  let count = 0;
  while (count < warnings.length && spelt(warnings.slice(0, count + 1)).length <= LONGEST) count++;
  const rest = count < warnings.length ? [`${warnings.length - count} more warnings are not shown.`] : [];
  return { [WARNINGS_HEADER]: spelt([...warnings.slice(0, count), ...rest]) };
}
