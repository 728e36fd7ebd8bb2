// The entry for Deno Deploy and `deno run`. On a signal it finishes the requests in flight, which `deno serve` cuts.
import app from "./deno.ts";
import { GRACE_MILLISECONDS } from "./limits.ts";

const inFlight = new Set<Promise<unknown>>();

/** `shutdown` comes last, since on Deno 2.9 it makes the bodies of requests in flight unreadable. */
async function stop(): Promise<void> {
  console.error("braggwind: stopping once the requests in flight are answered.");
  setTimeout(() => Deno.exit(), GRACE_MILLISECONDS);
  while (inFlight.size > 0) await Promise.all(inFlight);
  await server.shutdown();
  Deno.exit();
}

for (const signal of ["SIGINT", "SIGTERM"] as const) Deno.addSignalListener(signal, stop);

const address = { hostname: Deno.env.get("HOST") || "127.0.0.1", port: Number(Deno.env.get("PORT") || 8000) };
const server = Deno.serve(address, (request, { completed }) => {
  const sent: Promise<unknown> = completed.catch(() => undefined).finally(() => inFlight.delete(sent));
  inFlight.add(sent);
  return app.fetch(request);
});
