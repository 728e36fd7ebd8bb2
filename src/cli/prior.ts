// `--prior`: a sonde's or a model's winds, for the commands that retrieve.

import { BraggwindError } from "../errors.ts";
import type { Site } from "../observation/model.ts";
import type { WindProfile } from "../profile/model.ts";
import type { ReferenceWinds } from "../profile/reference.ts";
import { expectedAt, priorFromReference } from "../retrieval/prior.ts";
import { type Call, wrongCall } from "./command.ts";
import { STANDARD_INPUT } from "./input.ts";
import { warn } from "./messages.ts";
import { namedFiles } from "./stored.ts";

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

/** Passes the profiles on, and then warns if the prior was too old, or too far in height, to guide any of them. */
export function* checkingPrior(
  profiles: Iterable<WindProfile>,
  prior: ReferenceWinds,
  site: Site,
): Generator<WindProfile> {
  let hasGuided = false;
  for (const profile of profiles) {
    if (!hasGuided) {
      const winds = priorFromReference(prior, (Date.parse(profile.start) + Date.parse(profile.end)) / 2, site);
      hasGuided = profile.levels.some(({ height }) => expectedAt(winds, height));
    }
    yield profile;
  }
  if (!hasGuided) warn("--prior had no effect: none of its winds is near the radar's data in time and height.");
}
