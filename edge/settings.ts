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
  /** Requests that one client may make in a minute. */
  readonly BRAGGWIND_RATE_LIMIT?: string;
  /** The header in which a trusted proxy gives the client's address. */
  readonly BRAGGWIND_CLIENT_HEADER?: string;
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
    rateLimit: variables.BRAGGWIND_RATE_LIMIT?.trim() ? Number(variables.BRAGGWIND_RATE_LIMIT) : undefined,
    clientHeader: variables.BRAGGWIND_CLIENT_HEADER?.trim() || undefined,
  };
}
