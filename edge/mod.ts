/**
 * The HTTP endpoint: one Hono app for Node, Deno and Cloudflare Workers.
 *
 * @module
 */
export { type AppOptions, createApp } from "./app.ts";
export { type EndpointLimits, SERVER_LIMITS, WORKER_LIMITS } from "./limits.ts";
export type { PageFiles } from "./static.ts";
