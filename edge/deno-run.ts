// The entry for Deno Deploy and `deno run`. On a signal it finishes the requests in flight, which `deno serve` cuts.
import app from "./deno.ts";
import { DEPLOY_GRACE_MILLISECONDS, GRACE_MILLISECONDS } from "./limits.ts";
import { problemResponse } from "./problem.ts";

/** In which the last refusals are sent. */
const FAREWELL_MILLISECONDS = 500;

const isOnDeploy = Boolean(Deno.env.get("DENO_DEPLOY") || Deno.env.get("DENO_DEPLOYMENT_ID"));
/** Each request until it has been answered, with a way to answer it at once. */
const inFlight = new Map<Promise<unknown>, (response: Response) => void>();

/** A client that is told so can try another copy of the server. */
function giveUp(): void {
  for (const answer of inFlight.values())
    answer(problemResponse({ code: "busy", detail: "The server is stopping. Try again." }));
  setTimeout(() => Deno.exit(), FAREWELL_MILLISECONDS);
}

/** `shutdown` comes last, since on Deno 2.9 it makes the bodies of requests in flight unreadable. */
async function stop(): Promise<void> {
  console.error("braggwind: stopping once the requests in flight are answered.");
  setTimeout(giveUp, isOnDeploy ? DEPLOY_GRACE_MILLISECONDS : GRACE_MILLISECONDS);
  while (inFlight.size > 0) await Promise.all(inFlight.keys());
  await server.shutdown();
  Deno.exit();
}

for (const signal of ["SIGINT", "SIGTERM"] as const) Deno.addSignalListener(signal, stop);

const address = { hostname: Deno.env.get("HOST") || "127.0.0.1", port: Number(Deno.env.get("PORT") || 8000) };
const server = Deno.serve(address, (request, connection) => {
  const sent: Promise<unknown> = connection.completed.catch(() => undefined).finally(() => inFlight.delete(sent));
  return new Promise<Response>((answer, fail) => {
    inFlight.set(sent, answer);
    Promise.resolve(app.fetch(request, connection)).then(answer, fail);
  });
});
