// `braggwind serve`: the endpoint's entry for Node.
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { availableParallelism } from "node:os";
import { getRequestListener } from "@hono/node-server";
import { createAppOn } from "../../../edge/app.ts";
import { GRACE_MILLISECONDS, SERVER_LIMITS } from "../../../edge/limits.ts";
import { pageFolder } from "../../../edge/page-folder.ts";
import { optionsFromVariables } from "../../../edge/settings.ts";
import { type Command, wrongCall } from "../command.ts";
import { causeOf, log, warn } from "../messages.ts";
import { tidyWhenIdle } from "../serve/idle.ts";
import { Threads } from "../serve/threads.ts";

interface ServeOptions {
  port?: number;
  host?: string;
  threads?: number;
  cors?: string;
  limits?: string;
  rateLimit?: number;
  clientHeader?: string;
}

const DEFAULT_PORT = 8080;
const LOOPBACK = "127.0.0.1";
const SWEEP_MILLISECONDS = 50;
/** Longer than a load balancer's usual 60 s, so that it never reuses a connection that is being closed. */
const KEEP_ALIVE_MILLISECONDS = 65_000;

async function listen(server: Server, port: number, host: string): Promise<AddressInfo> {
  await once(server.listen(port, host), "listening").catch((error) => {
    throw wrongCall(`Cannot listen on ${host}, port ${port}: ${causeOf(error)}.`);
  });
  return server.address() as AddressInfo;
}

/** The first signal lets the requests in flight finish. A second one finds no listener, and ends the process. */
function stopOnSignal(server: Server, threads: Threads): void {
  const signals = ["SIGINT", "SIGTERM"];
  const stop = (): void => {
    for (const signal of signals) process.off(signal, stop);
    warn("stopping once the requests in flight are answered.");
    server.close(() => threads.stop());
    // `close` ends only the connections that are idle now, not those that fall idle later.
    setInterval(() => server.closeIdleConnections(), SWEEP_MILLISECONDS).unref();
    setTimeout(() => server.closeAllConnections(), GRACE_MILLISECONDS).unref();
  };
  for (const signal of signals) process.on(signal, stop);
}

export const command: Command<ServeOptions> = {
  description:
    "Serves the web page at / and the endpoint under /v1, which /openapi.json describes. " +
    "If the environment variable BRAGGWIND_TOKEN is set, uploads need it as a bearer token. " +
    "Each request is logged on standard error.",
  options: {
    port: { type: "integer", least: 0, most: 65_535, default: DEFAULT_PORT, summary: "Port; 0 takes any free one." },
    host: { type: "text", longest: 253, default: LOOPBACK, summary: "Address to listen on; 0.0.0.0 is every one." },
    threads: { type: "integer", least: 1, most: 256, summary: "Uploads worked on at once; by default one a core." },
    cors: { type: "text", longest: 4096, summary: "Origins that may call it, with commas between, or *." },
    limits: { type: "text", longest: 1024, summary: "Limits to change, as in upload=2e8,bytes=2e8." },
    rateLimit: {
      type: "integer",
      least: 1,
      most: 1e9,
      summary: "Uploads that one client may make in a minute; by default any number.",
    },
    clientHeader: {
      type: "text",
      longest: 100,
      summary: "The header in which your proxy gives the client's address, such as X-Forwarded-For.",
    },
  },
  examples: ["braggwind serve", "braggwind serve --host 0.0.0.0 --port 3000 --cors https://example.org"],

  async run({ options, station }): Promise<void> {
    const { BRAGGWIND_TOKEN, BRAGGWIND_CORS, BRAGGWIND_LIMITS, BRAGGWIND_RATE_LIMIT, BRAGGWIND_CLIENT_HEADER } =
      process.env;
    const settings = optionsFromVariables(
      {
        BRAGGWIND_TOKEN,
        BRAGGWIND_CORS: options.cors ?? BRAGGWIND_CORS,
        BRAGGWIND_LIMITS: options.limits ?? BRAGGWIND_LIMITS,
        BRAGGWIND_RATE_LIMIT: options.rateLimit?.toString() ?? BRAGGWIND_RATE_LIMIT,
        BRAGGWIND_CLIENT_HEADER: options.clientHeader ?? BRAGGWIND_CLIENT_HEADER,
      },
      SERVER_LIMITS,
    );
    const threads = new Threads(options.threads ?? availableParallelism());
    const app = createAppOn((job, { signal }) => threads.run(job, signal), {
      ...settings,
      log,
      station,
      page: pageFolder(new URL("./page/", import.meta.url)),
    });
    // The app times uploads itself, and answers a late one with a problem.
    const timeouts = { requestTimeout: 0, headersTimeout: 60_000, keepAliveTimeout: KEEP_ALIVE_MILLISECONDS };
    const server = createServer(timeouts, getRequestListener(app.fetch));
    // An empty host, as from an unset shell variable, would mean every address.
    const { address, family, port } = await listen(server, options.port ?? DEFAULT_PORT, options.host || LOOPBACK);
    threads.warm();
    tidyWhenIdle(server, () => threads.retireIdle());
    stopOnSignal(server, threads);
    warn(`listening on http://${family === "IPv6" ? `[${address}]` : address}:${port}/`);
    if (settings.token === undefined && !/^(127\.|::1$)/.test(address)) {
      warn("anyone who can reach this address may upload. Set BRAGGWIND_TOKEN to ask for a token.");
    }
  },
};
