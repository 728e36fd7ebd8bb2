// The entry for Cloudflare Workers. The build bundles it as dist/workerd/worker.js, which wrangler.toml deploys.
import type { ExecutionContext, Hono } from "hono";
import { createApp, type PageFiles, WORKER_LIMITS } from "./mod.ts";
import { optionsFromVariables, type Variables } from "./settings.ts";

interface Assets {
  fetch(url: string): Promise<Response>;
}

interface Bindings extends Variables {
  /** The page's files, which stay out of the Worker's script. */
  readonly ASSETS?: Assets;
}

function pageAssets(assets: Assets): PageFiles {
  return async (name) => {
    const response = await assets.fetch(`https://assets.invalid/${name}`);
    return response.ok ? new Uint8Array(await response.arrayBuffer()) : undefined;
  };
}

/** Made on the first request, which brings the bindings. */
let app: Hono | undefined;

export default {
  fetch(request: Request, bindings: Bindings, context: ExecutionContext): Promise<Response> {
    app ??= createApp({
      ...optionsFromVariables({ BRAGGWIND_CLIENT_HEADER: "CF-Connecting-IP", ...bindings }, WORKER_LIMITS),
      page: bindings.ASSETS && pageAssets(bindings.ASSETS),
    });
    const response = Promise.resolve(app.fetch(request));
    // Otherwise a client that hangs up ends its request on the spot, still holding its place in the queue.
    context.waitUntil(response);
    return response;
  },
};
