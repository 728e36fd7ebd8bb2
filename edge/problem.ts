// Errors as RFC 9457 problem details.
import { BraggwindError, type ErrorCode } from "../src/mod.ts";

/** Every `code` of a problem, with its status and that status's name. */
export const PROBLEMS = {
  "invalid-option": [400, "Bad Request"],
  "invalid-request": [400, "Bad Request"],
  unauthorized: [401, "Unauthorized"],
  "not-found": [404, "Not Found"],
  "method-not-allowed": [405, "Method Not Allowed"],
  "not-acceptable": [406, "Not Acceptable"],
  timeout: [408, "Request Timeout"],
  "limit-exceeded": [413, "Content Too Large"],
  "unsupported-format": [415, "Unsupported Media Type"],
  "invalid-data": [422, "Unprocessable Content"],
  "rate-limited": [429, "Too Many Requests"],
  internal: [500, "Internal Server Error"],
  "unsupported-runtime": [501, "Not Implemented"],
  busy: [503, "Service Unavailable"],
} as const satisfies Record<ErrorCode, unknown> & Record<string, readonly [number, string]>;

export type ProblemCode = keyof typeof PROBLEMS;

/** Why a request failed, as plain data that can cross between threads. */
export interface Fault {
  readonly code: ProblemCode;
  /** For the client. */
  readonly detail: string;
  readonly field?: string;
  /** For the log only. */
  readonly stack?: string;
}

/** Ends a request with a problem. */
export class Refusal extends Error {
  readonly fault: Fault;

  constructor(fault: Fault) {
    super(fault.detail);
    this.fault = fault;
  }
}

export function refuse(code: ProblemCode, detail: string, field?: string): Refusal {
  return new Refusal({ code, detail, field });
}

/** Nobody reads this answer, but the log has its code. */
export function clientGone(): Refusal {
  return refuse("invalid-request", "The client went away before its answer.");
}

export function faultOf(error: unknown): Fault {
  if (error instanceof Refusal) return error.fault;
  if (error instanceof BraggwindError) {
    const isAboutFile = error.code !== "invalid-option" && error.code !== "unsupported-runtime";
    return { code: error.code, detail: error.message, field: error.field ?? (isAboutFile ? "file" : undefined) };
  }
  const stack = error instanceof Error ? error.stack : String(error);
  return { code: "internal", detail: "The request failed unexpectedly. The server's log has the cause.", stack };
}

const ADVICE: Partial<Record<ProblemCode, Record<string, string>>> = {
  unauthorized: { "WWW-Authenticate": 'Bearer realm="braggwind"' },
  busy: { "Retry-After": "1" },
};

export function problemResponse({ code, detail, field }: Fault): Response {
  const [status, title] = PROBLEMS[code];
  return new Response(`${JSON.stringify({ type: "about:blank", title, status, detail, code, field })}\n`, {
    status,
    headers: { "Content-Type": "application/problem+json", ...ADVICE[code] },
  });
}
