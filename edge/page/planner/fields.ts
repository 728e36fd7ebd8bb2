// The editor's parts as data: what each shows of a project, and what it writes to it.
import type { Layout } from "../../../src/design/mod.ts";
import { numberIn } from "../quantity.ts";
import type { Project } from "./project.ts";

export interface Field {
  /** Unique. For a value of the layout it is the path that the library's errors name, such as `sites[1].east`. */
  readonly key: string;
  readonly label: string;
  readonly kind: "text" | "choice" | "switch";
  /** For a switch, "true" or "false". */
  readonly value: string;
  /** What an empty field stands for. */
  readonly placeholder?: string;
  readonly choices?: readonly (readonly [value: string, text: string])[];
  readonly isWide?: boolean;
  /** What to say of a value out of bounds, where the field's unit is not the library's. */
  readonly bounds?: string;
  /** Throws a BraggwindError if the text cannot be used. */
  write(project: Project, text: string): Project;
}

export interface Action {
  readonly key: string;
  readonly kind: "action";
  readonly label: string;
  /** The key of the part that takes the focus afterwards. */
  readonly focus: string;
  run(layout: Layout): Layout;
}

export interface Group {
  readonly key: string;
  /** A section can be folded, and is at first if it is `folded`. */
  readonly kind: "section" | "folded" | "group";
  readonly label: string;
  readonly parts: readonly Part[];
}

export type Part = Field | Action | Group;

export interface NumberOptions {
  /** The default in the field's unit, or words for it. A field without one must not be empty. */
  readonly empty?: string | number;
  /** The library's units in one of the field's. */
  readonly unit?: number;
  readonly bounds?: string;
  /** The most that are shown. The layout keeps the rest. */
  readonly decimals?: number;
}

type Tree = Readonly<Record<string, unknown>>;

/** Without the digits that a change of units leaves behind. */
export function tidy(value: number, digits = 9): number {
  return Number(value.toPrecision(digits));
}

function stepsOf(path: string): string[] {
  return path.split(/[.[\]]+/).filter(Boolean);
}

export function valueAt(layout: Layout, path: string): unknown {
  return stepsOf(path).reduce<unknown>((node, step) => (node as Tree | undefined)?.[step], layout);
}

/** An undefined value is removed, and so is an object that this leaves empty. */
function replaced(node: unknown, [step, ...rest]: readonly string[], value: unknown): unknown {
  if (step === undefined) return value;
  if (Array.isArray(node)) return node.with(Number(step), replaced(node[Number(step)], rest, value));
  const tree = typeof node === "object" ? (node as Tree) : {};
  const entries = Object.entries({ ...tree, [step]: replaced(tree[step], rest, value) });
  const kept = entries.filter(([, child]) => child !== undefined);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** The result is not yet checked. */
export function withValue(project: Project, path: string, value: unknown): Project {
  return { ...project, layout: replaced(project.layout, stepsOf(path), value) as Layout };
}

/** A field for a number that is not simply at a path of the layout. */
export function numberField(
  key: string,
  label: string,
  value: number | undefined,
  write: (project: Project, value: number | undefined) => Project,
  { empty, unit = 1, bounds, decimals = 30 }: NumberOptions = {},
): Field {
  return {
    key,
    label,
    kind: "text",
    value: value === undefined ? "" : String(tidy(Number((value / unit).toFixed(decimals)))),
    placeholder: String(empty ?? ""),
    bounds,
    write: (project, text) =>
      write(
        project,
        empty !== undefined && text.trim() === ""
          ? undefined
          : tidy(numberIn(text, /\((.+)\)$/.exec(label)?.[1]) * unit, 15),
      ),
  };
}

export function numberAt(layout: Layout, path: string, label: string, options?: NumberOptions): Field {
  const write = (project: Project, value: number | undefined): Project => withValue(project, path, value);
  return numberField(path, label, valueAt(layout, path) as number | undefined, write, options);
}

/** Every field, with the label that names it in full, such as "north, East (m)". */
export function labelledFields(parts: readonly Part[], prefix = ""): [Field, string][] {
  return parts.flatMap((part): [Field, string][] => {
    if ("parts" in part) return labelledFields(part.parts, part.kind === "group" ? `${prefix}${part.label}, ` : prefix);
    return part.kind === "action" ? [] : [[part, prefix + part.label]];
  });
}
