// The endpoint's routes. They use web standards only, so every platform runs the same app.
import { type Context, Hono } from "hono";
import packageJson from "../package.json" with { type: "json" };
import { FORMATS } from "../src/formats/write/formats.ts";
import { readBody } from "./body.ts";
import { Capacity } from "./capacity.ts";
import { type EndpointLimits, resolveLimits, SERVER_LIMITS } from "./limits.ts";
import { allowOrigins, logRequests, requireToken, securityHeaders } from "./middleware.ts";
import { acceptedFormat } from "./negotiate.ts";
import { OPERATION_NAMES, type OperationName, readQuery } from "./operations.ts";
import { faultOf, problemResponse, refuse } from "./problem.ts";
import { type Runner, runInTurn } from "./runner.ts";
import { type PageFiles, revalidatePage, servePage } from "./static.ts";

/** How an endpoint is set up. */
export interface AppOptions {
  /** The bearer token that the routes under /v1 need. By default they are open. */
  readonly token?: string;
  /** Origins whose pages may call the endpoint, or `*` for any. By default no other origin may. */
  readonly cors?: readonly string[];
  /** Changes to {@link SERVER_LIMITS}. On Cloudflare Workers, pass {@link WORKER_LIMITS}. */
  readonly limits?: Partial<EndpointLimits>;
  /** Takes one line of JSON for each request. Default: `console.log`. */
  readonly log?: (line: string) => void;
  /** Reads the files of the package's folder dist/page. With it, the web page is served at `/`. */
  readonly page?: PageFiles;
}

interface Service {
  readonly limits: EndpointLimits;
  readonly capacity: Capacity;
  readonly run: Runner;
}

/** Everything that can be refused without the body is refused before it is read. */
async function answer(context: Context, operation: OperationName, service: Service): Promise<Response> {
  const request = context.req.raw;
  const { query, formats } = await readQuery(operation, new URL(request.url).searchParams);
  const format = query.format ?? acceptedFormat(context, formats);

  const { limits, capacity, run } = service;
  const lease = capacity.lease();
  try {
    const body = await readBody(request, limits, lease);
    lease.enqueue();
    const contentType = request.headers.get("Content-Type") ?? "";
    const result = await run({ operation, options: { ...query, format }, body, contentType, limits }, request);
    const { mediaType, ending, isBinary } = FORMATS[format];
    return context.body(result, 200, {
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
  const { token, cors = [], log = console.log, page } = options;
  const limits = resolveLimits(SERVER_LIMITS, options.limits);
  const service = { limits, capacity: new Capacity(limits), run };
  const app = new Hono();

  app.use(logRequests(log), securityHeaders());
  if (cors.length > 0) app.use(allowOrigins(cors));
  if (token !== undefined) app.use("/v1/*", requireToken(token));

  for (const operation of OPERATION_NAMES) {
    app.post(`/v1/${operation}`, (context) => answer(context, operation, service));
    allowOnly(app, `/v1/${operation}`, "POST");
  }
  app.get("/health", (context) => context.json({ status: "ok", version: packageJson.version }));
  app.get("/openapi.json", async (context) => {
    const { openApiDocument } = await import("./openapi.ts");
    return context.json(await openApiDocument(limits, token !== undefined));
  });
  for (const path of ["/health", "/openapi.json"]) allowOnly(app, path, "GET, HEAD");
  if (page) app.on("GET", ["/", "/:name{.+}"], revalidatePage(), servePage(page));

  app.notFound((context) => {
    // Thrown from here, it would bypass the middleware.
    context.error = refuse("not-found", "There is no such route. /openapi.json lists them.");
    return problemResponse(faultOf(context.error));
  });
  return app.onError((error) => problemResponse(faultOf(error)));
}

/**
 * The endpoint, as a Hono app: `POST /v1/winds`, `/v1/moments` and `/v1/design`, `GET /health` and `/openapi.json`.
 * It keeps nothing from one request to the next.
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
