// The library's messages name fields by their paths in a file. On the page they are named by their labels.
import type { Layout, LayoutWarning } from "../../../src/design/mod.ts";
import { BraggwindError } from "../../../src/mod.ts";
import { describeError } from "../problem.ts";
import type { Draft } from "./draft.ts";
import { beamsOf, keyOf } from "./edits.ts";
import { type Field, labelledFields, type Part } from "./fields.ts";

export interface Fault {
  readonly message: string;
  /** The field to mark. */
  readonly key?: string | undefined;
}

const PATH = /\b(?:heights|sampling|atmosphere)(?:\.[a-zA-Z]+)+/g;
const WHOLE_PARTS: Readonly<Record<string, string>> = { heights: "Heights", links: "Beams", sites: "Sites" };

/** A message with each path in it replaced by its field's label. */
function withLabels(message: string, parts: readonly Part[]): string {
  const labels = new Map(labelledFields(parts).map(([{ key }, label]) => [key, `“${label}”`]));
  return message
    .replace(PATH, (path) => labels.get(path) ?? path)
    .replace(/links\[\d+\]/, "a beam")
    .replace("; see beamOrigin", "");
}

/** A warning, with its links called as the editor shows them: by their beams, and by the sites that hear them. */
export function warningInWords(
  { message, links }: LayoutWarning,
  { project: { layout }, evaluation }: Draft,
  parts: readonly Part[],
): string {
  const beams = beamsOf(layout);
  const named = evaluation.links.flatMap(({ name }, i) => {
    if (!links.includes(name)) return [];
    const [{ ends, ...own }] = beamsOf({ ...layout, links: [layout.links[i]] });
    const beam = beams.findIndex((other) => keyOf(other) === keyOf({ ...own, ends }));
    return `beam ${beam + 1}${layout.sites.length > 1 ? ` ${own.isReceiving ? "lit" : "heard"} by ${ends[0].site}` : ""}`;
  });
  const subject = named.length > 1 && named.length === layout.links.length ? "every beam" : named.join(", ");
  const rest = links.length > 0 ? message.slice(`On ${links.join(", ")}`.length) : message;
  const words = withLabels(rest, parts).replace(
    "Leave recording at its default",
    "Set “Links record” to “Beam by beam”",
  );
  return links.length > 0 ? `On ${subject}${words}` : words;
}

/** The editor lists links by their beams, in the order that its edits give them. */
function editorPath(path: string, layout: Layout): string {
  const beamOfLink = beamsOf(layout).flatMap(({ ends }, beam) => ends.map(() => beam));
  return path.replace(/^links\[(\d+)\]/, (_, link) => `beams[${beamOfLink[link]}]`);
}

/** `edited` is the field whose change brought the error. It is blamed unless the error names another. */
export function faultOf(error: unknown, parts: readonly Part[], layout: Layout, edited?: Field): Fault {
  if (!(error instanceof BraggwindError)) return { message: describeError(error) };
  const fields = labelledFields(parts);
  const path = editorPath(error.field ?? "", layout);
  const named = fields.find(([{ key }]) => path === key || (key === edited?.key && path.startsWith(`${key}[`)));
  const [field, label] = named ?? fields.find(([{ key }]) => key === edited?.key) ?? [];
  const detail = error.field ? error.message.slice(`${error.field}: `.length) : error.message;
  const isBound = named && field?.bounds && /^expected .*, found/.test(detail);
  const problem = isBound ? `expected a number from ${field.bounds}` : withLabels(detail, parts);
  const subject = label ?? WHOLE_PARTS[path];
  return { message: subject ? `${subject}: ${problem}.` : problem, key: field?.key };
}
