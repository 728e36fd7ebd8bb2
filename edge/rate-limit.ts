// Limits how many requests each client may make in a minute.
import type { Context, MiddlewareHandler } from "hono";
import { fieldError } from "../src/internal.ts";
import { refuse } from "./problem.ts";

const WINDOW_MILLISECONDS = 60_000;
/** No address is longer, and a key is kept in memory. */
const LONGEST_KEY = 64;

/** What Node's and Deno's servers hand to an app beside the request. */
interface Connection {
  readonly incoming?: { readonly socket?: { readonly remoteAddress?: string } };
  readonly remoteAddr?: { readonly hostname?: string };
}

/** One subscriber has a whole /64 of IPv6, and so counts as one client. */
function subscriberOf(address: string): string {
  if (!/^[\da-f]*:[\da-f]*:[\da-f:]*$/i.test(address)) return address.slice(0, LONGEST_KEY);
  const [head, tail = []] = address.split("::").map((part) => part.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0"), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(":");
}

/** A proxy adds the address that it saw to the end of the header. What stands before that is the client's own word. */
function clientOf(context: Context, header: string | undefined): string {
  const { incoming, remoteAddr }: Connection = context.env ?? {};
  const forwarded = header && context.req.header(header)?.split(",").at(-1)?.trim();
  return subscriberOf(forwarded || incoming?.socket?.remoteAddress || remoteAddr?.hostname || "");
}

async function startLimiter(limit: number, header: string | undefined): Promise<MiddlewareHandler> {
  const { MemoryStore, rateLimiter } = await import("hono-rate-limiter");
  const store = new MemoryStore();
  const limiter = rateLimiter({
    windowMs: WINDOW_MILLISECONDS,
    limit,
    store,
    keyGenerator: (context) => clientOf(context, header),
    handler({ res: { headers } }) {
      // Set on the response itself, the header outlasts the error's own answer.
      headers.set("Retry-After", String(Math.max(1, Number(headers.get("Retry-After")))));
      throw refuse(
        "rate-limited",
        `A client may make ${limit} requests a minute. Try again after Retry-After seconds.`,
      );
    },
  });
  // The store's own timer would keep Deno from exiting, and on Workers it ends with the request that started it.
  clearInterval(store.interval);
  let swept = Date.now();
  return (context, next) => {
    if (Date.now() - swept >= WINDOW_MILLISECONDS) {
      // Clients that were not seen in the last window are forgotten.
      [store.previous, store.current] = [store.current, new Map()];
      swept = Date.now();
    }
    return limiter(context, next);
  };
}

export function limitRate(limit: number, header: string | undefined): MiddlewareHandler {
  if (!(Number.isInteger(limit) && limit > 0)) {
    throw fieldError("invalid-option", "rateLimit", "expected a whole number of requests a minute, at least 1");
  }
  if (header !== undefined && !/^[\w-]+$/.test(header)) {
    throw fieldError("invalid-option", "clientHeader", "expected the name of a header, such as X-Forwarded-For");
  }
  // Workers allow a timer only within a request.
  let limiter: Promise<MiddlewareHandler> | undefined;
  return async (context, next) => {
    limiter ??= startLimiter(limit, header);
    return (await limiter)(context, next);
  };
}
