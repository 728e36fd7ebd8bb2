// `--prior`: a sonde's or a model's winds, for the commands that retrieve.

import { BraggwindError } from "../errors.ts";
import type { ReferenceWinds } from "../profile/reference.ts";
import { type Call, wrongCall } from "./command.ts";
import { STANDARD_INPUT } from "./input.ts";
import { warn } from "./messages.ts";
import { namedFiles } from "./stored.ts";

export const PRIOR_SUMMARY =
  "A sonde's or a model's winds, in any format that `compare` reads; may be a folder. They guide dealiasing and the " +
  "choice of echoes, and never enter the result.";

/** Undefined without `--prior`. Winds are not retrieved without a prior that was asked for. */
export async function readPrior(
  path: string | undefined,
  call: Pick<Call<object>, "operands" | "output">,
): Promise<ReferenceWinds | undefined> {
  if (path === undefined) return undefined;
  if (path === "") throw wrongCall("--prior needs a path.");
  if (path === STANDARD_INPUT && call.operands.includes(STANDARD_INPUT)) {
    throw wrongCall("Standard input (-) can be read only once.");
  }
  const files = await namedFiles([path], call.output);
  if (!files) throw new BraggwindError("invalid-data", "--prior could not be read, so no winds were retrieved.");
  const { readReference } = await import("../formats/reference/mod.ts");
  return readReference(files, { onWarning: warn });
}
