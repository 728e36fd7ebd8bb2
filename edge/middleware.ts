// What happens to every request to a route of ours.

import type { Context, MiddlewareHandler } from "hono";
import { every } from "hono/combine";
import { cors } from "hono/cors";
import { secureHeaders } from "hono/secure-headers";
import { timingSafeEqual } from "hono/utils/buffer";
import { clip, fieldError } from "../src/internal.ts";
import { faultOf, refuse } from "./problem.ts";
import { WARNINGS_HEADER } from "./warnings.ts";

const DAY_SECONDS = 86_400;
/** RFC 6750's characters. Any other could not be sent, and would lock every client out. */
const TOKEN = /^[\w.~+/-]+=*$/;

/** An answer that passes through `middleware`, for a request whose path no route of ours claims. */
export async function answerThrough(
  middleware: readonly MiddlewareHandler[],
  context: Context,
  answer: () => Response,
): Promise<Response> {
  await every(...middleware, async () => answer())(context, async () => {});
  return context.res;
}

/** One line of JSON for each request. It leaves out the query, the headers and the client's address. */
export function logRequests(log: (line: string) => void): MiddlewareHandler {
  return async (context, next) => {
    const start = Date.now();
    await next();
    const fault = context.error && faultOf(context.error);
    const line = {
      time: new Date(start).toISOString(),
      method: context.req.method,
      path: clip(new URL(context.req.url).pathname),
      status: context.res.status,
      ms: Date.now() - start,
      code: fault?.code,
      stack: fault?.stack,
    };
    try {
      log(JSON.stringify(line));
    } catch {
      // A log that cannot be written must not cost a client its answer.
    }
  };
}

export function securityHeaders(): MiddlewareHandler {
  // Without `includeSubDomains`: the other hosts of the operator's domain are not ours to bind.
  const usual = secureHeaders({ xFrameOptions: "DENY", strictTransportSecurity: `max-age=${180 * DAY_SECONDS}` });
  return async (context, next) => {
    await usual(context, next);
    const { headers } = context.res;
    if (!headers.has("Content-Security-Policy")) {
      headers.set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'; sandbox");
    }
    if (!headers.has("Cache-Control")) headers.set("Cache-Control", "no-store");
  };
}

function originOf(given: string): string {
  const origin = URL.canParse(given) ? new URL(given).origin : "null";
  if (origin !== "null") return origin;
  throw fieldError(
    "invalid-option",
    "cors",
    `expected * or origins such as https://example.org, found "${clip(given)}"`,
  );
}

export function allowOrigins(origins: readonly string[]): MiddlewareHandler {
  return cors({
    origin: origins.includes("*") ? "*" : origins.map(originOf),
    allowMethods: ["GET", "POST"],
    allowHeaders: ["Accept", "Authorization", "Content-Encoding", "Content-Type"],
    exposeHeaders: ["Content-Disposition", "Retry-After", WARNINGS_HEADER],
    maxAge: DAY_SECONDS,
  });
}

export function requireToken(token: string): MiddlewareHandler {
  if (!TOKEN.test(token)) {
    throw fieldError("invalid-option", "token", "expected letters, digits and - . _ ~ + /, with = only at the end");
  }
  return async (context, next) => {
    const given = /^Bearer +(\S+)$/i.exec(context.req.header("Authorization") ?? "")?.[1];
    if (given === undefined || !(await timingSafeEqual(token, given))) {
      const problem = given === undefined ? "a bearer token is needed" : "the bearer token is wrong";
      throw refuse("unauthorized", `Authorization: ${problem}.`, "Authorization");
    }
    await next();
  };
}
