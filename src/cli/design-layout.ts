import { existsSync } from "node:fs";
import { EXAMPLE_NAMES, exampleLayout } from "../design/examples.ts";
import type { Layout } from "../design/layout.ts";
import { readLayout } from "../design/read.ts";
import { BraggwindError } from "../errors.ts";
import type { Call } from "./command.ts";
import { aboutInput } from "./input.ts";

/** The layout that an operand names: one of the examples, or else a file. */
export async function layoutOperand(call: Pick<Call<object>, "read">, operand: string): Promise<Layout> {
  const example = EXAMPLE_NAMES.find((name) => name === operand);
  if (example) return exampleLayout(example);
  if (/^[\w-]{2,}$/.test(operand) && !existsSync(operand)) {
    throw new BraggwindError("invalid-data", `${operand}: no such file or example. Try ${EXAMPLE_NAMES.join(", ")}.`);
  }
  const bytes = await call.read(operand);
  try {
    return readLayout(bytes);
  } catch (error) {
    throw aboutInput(operand, error);
  }
}
