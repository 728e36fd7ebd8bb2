// The three actions, from options to bytes. The command and the endpoint share them, and so give the same answers.
import { type OptionDefinitions, optionsSchema, pickOptions, resolveOptions } from "../options/definition.ts";
import { STYLE_OPTIONS, type StyleOptions } from "../plot/options.ts";
import { compareRadars } from "./compare.ts";
import { comparisonCsv, evaluationCsv, optimizationCsv } from "./csv.ts";
import { evaluateLayout } from "./evaluate.ts";
import type { LayoutWarning } from "./evaluation.ts";
import type { Layout } from "./layout.ts";
import { optimizeLayout } from "./optimize.ts";
import { COMPARE_OPTIONS, EVALUATE_OPTIONS, OPTIMIZE_OPTIONS } from "./options.ts";
import { monostaticTwin } from "./reference.ts";
import { comparisonTable, evaluationTable, optimizationTable } from "./tables.ts";
import { validateLayout } from "./validate.ts";

export const DESIGN_FORMATS = ["table", "json", "csv", "svg"] as const;
export type DesignAction = "compare" | "evaluate" | "optimize";

export interface DesignWriteOptions extends StyleOptions {
  /** Default: `json`. */
  format?: (typeof DESIGN_FORMATS)[number];
}

/** A result, and its other forms. */
interface Outcome {
  readonly result: object;
  readonly warnings: readonly Pick<LayoutWarning, "message">[];
  table(): string;
  csv(): string;
  svg(figures: typeof import("./figures.ts"), style: StyleOptions): string;
}

interface Action {
  readonly summary: string;
  readonly needsLayout: boolean;
  /** The action's own, and those of its output. */
  readonly options: OptionDefinitions<DesignWriteOptions>;
  run(options: object, layout: unknown): Outcome;
}

const WRITE_OPTIONS: OptionDefinitions<DesignWriteOptions> = {
  format: { type: "choice", choices: DESIGN_FORMATS, summary: "Format of the result." },
  ...STYLE_OPTIONS,
};

export const DESIGN_ACTIONS: Readonly<Record<DesignAction, Action>> = {
  compare: {
    summary: "Compare a bistatic radar with a monostatic one.",
    needsLayout: false,
    options: { ...COMPARE_OPTIONS, ...WRITE_OPTIONS },
    run(options) {
      const result = compareRadars(pickOptions(COMPARE_OPTIONS, options));
      return {
        result,
        warnings: [],
        table: () => comparisonTable(result),
        csv: () => comparisonCsv(result),
        svg: ({ comparisonFigure }, style) => comparisonFigure(result, style),
      };
    },
  },
  evaluate: {
    summary: "Give a layout's reach, expected wind errors and link budget.",
    needsLayout: true,
    options: { ...EVALUATE_OPTIONS, ...WRITE_OPTIONS },
    run(options, input) {
      const layout = validateLayout(input);
      const result = evaluateLayout(layout, pickOptions(EVALUATE_OPTIONS, options));
      const isMonostatic = result.links.every(({ baseline }) => baseline === 0);
      return {
        result,
        warnings: result.warnings,
        table: () => evaluationTable(result, isMonostatic ? undefined : monostaticTwin(layout, result.reach.target)),
        csv: () => evaluationCsv(result),
        svg: ({ layoutFigure }, style) => layoutFigure(layout, result, {}, style),
      };
    },
  },
  optimize: {
    summary: "Place a layout's remote receivers for the greatest reach and the least wind error.",
    needsLayout: true,
    options: { ...OPTIMIZE_OPTIONS, ...WRITE_OPTIONS },
    run(options, input) {
      const result = optimizeLayout(validateLayout(input), pickOptions(OPTIMIZE_OPTIONS, options));
      const { layout, evaluation, lowest, highest } = result;
      return {
        result,
        warnings: [...evaluation.warnings, ...(result.note ? [{ message: result.note }] : [])],
        table: () => optimizationTable(result),
        csv: () => optimizationCsv(result),
        svg: ({ layoutFigure }, style) => layoutFigure(layout, evaluation, { lowest, highest }, style),
      };
    },
  },
};

async function textOf(outcome: Outcome, options: DesignWriteOptions): Promise<string> {
  const { format = "json" } = options;
  if (format === "json") return `${JSON.stringify(outcome.result, null, 2)}\n`;
  if (format === "svg") return outcome.svg(await import("./figures.ts"), pickOptions(STYLE_OPTIONS, options));
  return outcome[format]();
}

/** Runs an action, and writes its result as UTF-8. Only JSON holds the warnings, so `onWarning` gets each as well. */
export async function runDesign(
  action: DesignAction,
  layout: Layout | undefined,
  options: object = {},
  onWarning?: (message: string) => void,
): Promise<Uint8Array<ArrayBuffer>> {
  const settings = resolveOptions(optionsSchema(DESIGN_ACTIONS[action].options), options);
  const outcome = DESIGN_ACTIONS[action].run(settings, layout);
  for (const { message } of outcome.warnings) onWarning?.(message);
  return new TextEncoder().encode(await textOf(outcome, settings));
}
