// The endpoint's routes. They use web standards only, so every platform runs the same app.

import { type Context, Hono } from "hono";
import packageJson from "../package.json" with { type: "json" };
import { FORMATS } from "../src/internal.ts";
import type { Station } from "../src/mod.ts";
import { readBody } from "./body.ts";
import { Capacity } from "./capacity.ts";
import { type EndpointLimits, resolveLimits, SERVER_LIMITS } from "./limits.ts";
import { allowOrigins, answerThrough, logRequests, requireToken, securityHeaders } from "./middleware.ts";
import { acceptedFormat } from "./negotiate.ts";
import { OPERATION_NAMES, type OperationName, readQuery } from "./operations.ts";
import { faultOf, problemResponse, refuse } from "./problem.ts";
import { limitRate } from "./rate-limit.ts";
import { type Runner, runInTurn } from "./runner.ts";
import { type PageFiles, servePage } from "./static.ts";
import { warningHeaders } from "./warnings.ts";

/** How an endpoint is set up. */
export interface AppOptions {
  /** The bearer token that the routes under /v1 need. By default they are open. */
  readonly token?: string;
  /** Origins whose pages may call the endpoint, or `*` for any. By default no other origin may. */
  readonly cors?: readonly string[];
  /** Changes to {@link SERVER_LIMITS}. On Cloudflare Workers, pass {@link WORKER_LIMITS}. */
  readonly limits?: Partial<EndpointLimits>;
  /** Requests under /v1 that one client may make in a minute. By default there is no limit. */
  readonly rateLimit?: number;
  /** The header in which a trusted proxy gives the client's address. By default the connection's address counts. */
  readonly clientHeader?: string;
  /** Takes one line of JSON for each request. Default: `console.log`. */
  readonly log?: (line: string) => void;
  /** Reads the files of the package's folder dist/page. With it, the web page is served at `/`. */
  readonly page?: PageFiles;
  /** From `readStation`. It holds for the uploads that come without a station file. */
  readonly station?: Station;
}

interface Service {
  readonly limits: EndpointLimits;
  readonly capacity: Capacity;
  readonly run: Runner;
  readonly station?: Station;
}

/** Everything that can be refused without the body is refused before it is read. */
async function answer(context: Context, operation: OperationName, service: Service): Promise<Response> {
  const request = context.req.raw;
  const { query, formats } = await readQuery(operation, new URL(request.url).searchParams);
  const format = query.format ?? acceptedFormat(context, formats);

  const { limits, capacity, run, station } = service;
  const lease = capacity.lease();
  try {
    const body = await readBody(request, limits, lease);
    lease.enqueue();
    const contentType = request.headers.get("Content-Type") ?? "";
    const result = await run({ operation, options: { ...query, format }, body, contentType, limits, station }, request);
    const { mediaType, ending, isBinary } = FORMATS[format];
    return context.body(result.body, 200, {
      ...warningHeaders(result.warnings),
      "Content-Type": mediaType,
      "Content-Disposition": `${isBinary ? "attachment" : "inline"}; filename="${operation}${ending}"`,
      Vary: "Accept",
    });
  } finally {
    lease.release();
  }
}

function allowOnly(app: Hono, path: string, methods: string): void {
  app.all(path, (context) => {
    context.res.headers.set("Allow", methods);
    throw refuse("method-not-allowed", `${path} takes ${methods}.`);
  });
}

/** {@link createApp}, with the work done by `run`. */
export function createAppOn(run: Runner, options: AppOptions): Hono {
  const { token, cors = [], log = console.log, page, rateLimit, clientHeader } = options;
  const limits = resolveLimits(SERVER_LIMITS, options.limits);
  const service = { limits, capacity: new Capacity(limits), run, station: options.station };
  const app = new Hono();

  // Never on "*": in an app that mounts this one, that would reach the host's own routes.
  const common = [logRequests(log), securityHeaders(), ...(cors.length > 0 ? [allowOrigins(cors)] : [])];
  // The rate comes first, so that it also slows the guessing of tokens.
  const guards = [
    ...(rateLimit === undefined ? [] : [limitRate(rateLimit, clientHeader)]),
    ...(token === undefined ? [] : [requireToken(token)]),
  ];

  for (const operation of OPERATION_NAMES) {
    app.use(`/v1/${operation}`, ...common, ...guards);
    app.post(`/v1/${operation}`, (context) => answer(context, operation, service));
    allowOnly(app, `/v1/${operation}`, "POST");
  }
  const described = ["/health", "/openapi.json"];
  for (const path of described) app.use(path, ...common);
  app.get("/health", (context) => context.json({ status: "ok", version: packageJson.version }));
  app.get("/openapi.json", async (context) => {
    const { openApiDocument } = await import("./openapi.ts");
    return context.json(await openApiDocument(limits, token !== undefined));
  });
  for (const path of described) allowOnly(app, path, "GET, HEAD");
  if (page) app.on("GET", ["/", "/:name{.+}"], servePage(page, common));

  app.notFound((context) =>
    answerThrough(common, context, () => {
      // Thrown from here, it would bypass the middleware.
      context.error = refuse("not-found", "There is no such route. /openapi.json lists them.");
      return problemResponse(faultOf(context.error));
    }),
  );
  return app.onError((error) => problemResponse(faultOf(error)));
}

/**
 * The endpoint, as a Hono app: `POST /v1/winds`, `/v1/moments`, `/v1/health`, `/v1/compare` and `/v1/design`,
 * `GET /health` and `/openapi.json`. It keeps nothing from one request to the next, but for the counts of `rateLimit`.
 *
 * @example
 * ```ts
 * export default createApp({ cors: ["https://example.org"] }); // for `deno serve`
 * ```
 *
 * @throws {BraggwindError} if an option is not allowed.
 */
export function createApp(options: AppOptions = {}): Hono {
  return createAppOn(runInTurn(), options);
}
