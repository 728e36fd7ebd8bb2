// The entry for `deno serve` and Deno Deploy.
import { createApp, SERVER_LIMITS } from "./mod.ts";
import { pageFolder } from "./page-folder.ts";
import { optionsFromVariables } from "./settings.ts";

/** How long requests in flight may take after a signal to stop. */
const GRACE_MILLISECONDS = 25_000;

const app = createApp({
  ...optionsFromVariables(Deno.env.toObject(), SERVER_LIMITS),
  page: pageFolder(new URL("../dist/page/", import.meta.url)),
});

const inFlight = new Set<Promise<unknown>>();

/** `deno serve` keeps its server to itself, so the port stays open until the last reply has been sent. */
async function stop(): Promise<void> {
  console.error("braggwind: stopping once the requests in flight are answered.");
  setTimeout(() => Deno.exit(), GRACE_MILLISECONDS);
  while (inFlight.size > 0) await Promise.all(inFlight);
  Deno.exit();
}

for (const signal of ["SIGINT", "SIGTERM"] as const) Deno.addSignalListener(signal, stop);

export default {
  fetch(request, { completed }): Response | Promise<Response> {
    const sent: Promise<unknown> = completed.catch(() => undefined).finally(() => inFlight.delete(sent));
    inFlight.add(sent);
    return app.fetch(request);
  },
} satisfies Deno.ServeDefaultExport;
