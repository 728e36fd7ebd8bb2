// The app's options from environment variables, which every platform has.
import type { AppOptions } from "./app.ts";
import { type EndpointLimits, resolveLimits } from "./limits.ts";

export interface Variables {
  /** The bearer token that uploads need. */
  readonly BRAGGWIND_TOKEN?: string;
  /** Origins whose pages may call the endpoint, with commas between, or `*`. */
  readonly BRAGGWIND_CORS?: string;
  /** Limits to change, as in `upload=2e8,bytes=2e8`. */
  readonly BRAGGWIND_LIMITS?: string;
}

function listOf(text = ""): string[] {
  return text.split(",").flatMap((item) => item.trim() || []);
}

export function optionsFromVariables(
  variables: Variables,
  limits: EndpointLimits,
): AppOptions & { limits: EndpointLimits } {
  const changes = listOf(variables.BRAGGWIND_LIMITS)
    .map((item) => item.split("="))
    .map(([name, value]) => [name.trim(), Number(value)]);
  return {
    // An empty token is passed on and refused: a secret that failed to load must not open the endpoint.
    token: variables.BRAGGWIND_TOKEN?.trim(),
    cors: listOf(variables.BRAGGWIND_CORS),
    limits: resolveLimits(limits, Object.fromEntries(changes)),
  };
}
