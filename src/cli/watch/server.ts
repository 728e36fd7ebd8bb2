// A station's web server: the rolling display, `GET /v1/latest` and `GET /v1/status`. It takes no uploads.
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { compress } from "hono/compress";
import { SERVER_LIMITS } from "../../../edge/limits.ts";
import { allowOrigins, requireToken, securityHeaders } from "../../../edge/middleware.ts";
import { acceptedFormat } from "../../../edge/negotiate.ts";
import { pageFolder } from "../../../edge/page-folder.ts";
import { faultOf, problemResponse, refuse } from "../../../edge/problem.ts";
import { optionsFromVariables } from "../../../edge/settings.ts";
import { servePage } from "../../../edge/static.ts";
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

const LATEST_OPTIONS: OptionDefinitions<ProfileWriteOptions & { hours?: number }> = {
  ...PROFILE_WRITE_OPTIONS,
  hours: { type: "number", least: 0.01, most: 48, summary: "Give all profiles of so many hours of data." },
};

/** `options` are the command's. */
function stationApp(view: LiveView, options: object): Hono {
  const { BRAGGWIND_TOKEN, BRAGGWIND_CORS } = process.env;
  const { token, cors = [] } = optionsFromVariables({ BRAGGWIND_TOKEN, BRAGGWIND_CORS }, SERVER_LIMITS);
  const app = new Hono().use(securityHeaders(), ...(cors.length > 0 ? [allowOrigins(cors)] : []));
  app.use("/v1/*", ...(token === undefined ? [] : [requireToken(token)]), compress());
  app.get("/v1/status", (context) => context.json(view.status()));
  app.get("/v1/latest", async (context) => {
    const { hours, ...query } = optionsFromText(LATEST_OPTIONS, new URL(context.req.url).searchParams);
    const format = (query.format ?? acceptedFormat(context, PROFILE_FORMATS)) as (typeof PROFILE_FORMATS)[number];
    const document = profilesDocument(view.profiles(hours), view.status().site, pickOptions(WIND_OPTIONS, options));
    const encoder = await profileEncoder(document, { ...pickOptions(BUFR_OPTIONS, options), ...query, format });
    return context.body(encodeAll(encoder, document.profiles), 200, { "Content-Type": FORMATS[format].mediaType });
  });
  app.on(
    "GET",
    ["/", "/:name{.+}"],
    async (context, next) => {
      await next();
      // Unlike the page of `braggwind serve`, this one asks its server for data.
      const policy = context.res.headers.get("Content-Security-Policy");
      if (policy) context.res.headers.set("Content-Security-Policy", `${policy}; connect-src 'self'`);
    },
    servePage(pageFolder(new URL("./page/live/", import.meta.url)), []),
  );
  app.notFound(() => {
    return problemResponse(faultOf(refuse("not-found", "A station answers GET /, /v1/latest and /v1/status.")));
  });
  return app.onError((error) => problemResponse(faultOf(error)));
}

export async function serveStation(view: LiveView, options: { port?: number; host?: string }): Promise<Server> {
  // An empty host, as from an unset shell variable, would mean every address.
  const host = options.host || "127.0.0.1";
  const server = createServer(getRequestListener(stationApp(view, options).fetch));
  await once(server.listen(options.port, host), "listening").catch((error) => {
    throw wrongCall(`Cannot listen on ${host}, port ${options.port}: ${causeOf(error)}.`);
  });
  const { address, family, port } = server.address() as AddressInfo;
  warn(`listening on http://${family === "IPv6" ? `[${address}]` : address}:${port}/`);
  return server;
}
