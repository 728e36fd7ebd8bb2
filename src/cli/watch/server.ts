// The web server of a station or a network: the rolling display, the status and the newest winds. It takes no uploads.
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { compress } from "hono/compress";
import { SERVER_LIMITS } from "../../../edge/limits.ts";
import { allowOrigins, requireToken, securityHeaders } from "../../../edge/middleware.ts";
import { acceptedFormat } from "../../../edge/negotiate.ts";
import { type LiveStatus, type NetworkStatus, STATES } from "../../../edge/page/live/status.ts";
import { pageFolder } from "../../../edge/page-folder.ts";
import { faultOf, problemResponse, refuse } from "../../../edge/problem.ts";
import { optionsFromVariables } from "../../../edge/settings.ts";
import { servePage } from "../../../edge/static.ts";
import { READ_OPTIONS } from "../../formats/read/options.ts";
import { BUFR_OPTIONS } from "../../formats/write/bufr/options.ts";
import { profileEncoder } from "../../formats/write/choose.ts";
import { encodeAll } from "../../formats/write/encoder.ts";
import { FORMATS } from "../../formats/write/formats.ts";
import { PROFILE_FORMATS, PROFILE_WRITE_OPTIONS, type ProfileWriteOptions } from "../../formats/write/options.ts";
import { type OptionDefinitions, optionsFromText, pickOptions } from "../../options/definition.ts";
import { WIND_OPTIONS } from "../../options/retrieval.ts";
import { profilesDocument } from "../../profile/document.ts";
import { wrongCall } from "../command.ts";
import { causeOf, warn } from "../messages.ts";
import type { LiveView } from "./live-view.ts";
import { metricsOf } from "./metrics.ts";

const LATEST_OPTIONS: OptionDefinitions<ProfileWriteOptions & { hours?: number }> = {
  ...PROFILE_WRITE_OPTIONS,
  hours: { type: "number", least: 0.01, most: 48, summary: "Give all profiles of so many hours of data." },
};

/** The routes that give data, below the address of a station or a network. */
const DATA = /\/(v1\/\w+|metrics)$/;

function addPageAndMetrics(app: Hono, base: string, statuses: (context: Context) => LiveStatus[]): void {
  app.get(`${base}/metrics`, (context) =>
    context.text(metricsOf(statuses(context)), 200, { "Content-Type": "text/plain; version=0.0.4; charset=utf-8" }),
  );
  app.on(
    "GET",
    [`${base}/`, `${base}/:name`],
    async (context, next) => {
      await next();
      // Unlike the page of `braggwind serve`, this one asks its server for data.
      const policy = context.res.headers.get("Content-Security-Policy");
      if (policy) context.res.headers.set("Content-Security-Policy", `${policy}; connect-src 'self'`);
    },
    servePage(pageFolder(new URL("./page/live/", import.meta.url)), []),
  );
}

async function latest(view: LiveView, context: Context): Promise<Response> {
  const { hours, ...query } = optionsFromText(LATEST_OPTIONS, new URL(context.req.url).searchParams);
  const format = (query.format ?? acceptedFormat(context, PROFILE_FORMATS)) as (typeof PROFILE_FORMATS)[number];
  const { options = {}, station } = view.call ?? {};
  const retrieval = { ...pickOptions(WIND_OPTIONS, options), station };
  const document = profilesDocument(view.profiles(hours), view.station?.site, retrieval, {
    corrections: pickOptions(READ_OPTIONS, options),
  });
  const encoder = await profileEncoder(document, { ...pickOptions(BUFR_OPTIONS, options), ...query, format });
  return context.body(encodeAll(encoder, document.profiles), 200, { "Content-Type": FORMATS[format].mediaType });
}

function addStation(app: Hono, base: string, viewOf: (context: Context) => LiveView): Hono {
  app.get(`${base}/v1/status`, (context) => context.json(viewOf(context).status()));
  app.get(`${base}/v1/latest`, (context) => latest(viewOf(context), context));
  addPageAndMetrics(app, base, (context) => [viewOf(context).status()]);
  return app;
}

/** Each station has its own routes below /stations/NAME/. */
function networkApp(views: readonly LiveView[]): Hono {
  const rank = ({ state }: LiveStatus): number => STATES.indexOf(state);
  const statuses = (): LiveStatus[] => views.map((view) => view.status()).sort((a, b) => rank(b) - rank(a));
  const app = new Hono();
  app.get("/v1/status", (context) => {
    const stations = statuses();
    return context.json({ state: stations[0].state, stations } satisfies NetworkStatus);
  });
  const viewOf = (context: Context): LiveView => {
    const view = views.find(({ name }) => name === context.req.param("station"));
    if (view) return view;
    throw refuse("not-found", "There is no such station. /v1/status lists them.");
  };
  app.get("/stations/:station", (context) => context.redirect(`${encodeURIComponent(context.req.param("station"))}/`));
  addStation(app, "/stations/:station", viewOf);
  addPageAndMetrics(app, "", statuses);
  return app;
}

function guarded(inner: Hono): Hono {
  const { BRAGGWIND_TOKEN, BRAGGWIND_CORS } = process.env;
  const { token, cors = [] } = optionsFromVariables({ BRAGGWIND_TOKEN, BRAGGWIND_CORS }, SERVER_LIMITS);
  const app = new Hono().use(securityHeaders(), ...(cors.length > 0 ? [allowOrigins(cors)] : []));
  for (const guard of [...(token === undefined ? [] : [requireToken(token)]), compress()]) {
    app.use((context, next) => (DATA.test(context.req.path) ? guard(context, next) : next()));
  }
  app.route("/", inner).notFound(() => {
    return problemResponse(
      faultOf(refuse("not-found", "A station answers GET /, /v1/latest, /v1/status and /metrics.")),
    );
  });
  return app.onError((error) => problemResponse(faultOf(error)));
}

export async function serveStations(
  views: readonly LiveView[],
  options: { port?: number; host?: string },
): Promise<Server> {
  // An empty host, as from an unset shell variable, would mean every address.
  const host = options.host || "127.0.0.1";
  const server = createServer(
    getRequestListener(
      guarded(views[0].name === undefined ? addStation(new Hono(), "", () => views[0]) : networkApp(views)).fetch,
    ),
  );
  await once(server.listen(options.port, host), "listening").catch((error) => {
    throw wrongCall(`Cannot listen on ${host}, port ${options.port}: ${causeOf(error)}.`);
  });
  const { address, family, port } = server.address() as AddressInfo;
  warn(`listening on http://${family === "IPv6" ? `[${address}]` : address}:${port}/`);
  return server;
}
