// Serves the web page's files.
import type { MiddlewareHandler } from "hono";
import { etag, RETAINED_304_HEADERS } from "hono/etag";
import { getMimeType } from "hono/utils/mime";
import { answerThrough } from "./middleware.ts";

/** The bytes of a file in the built page's folder, such as `index.html`; undefined if there is none. */
export type PageFiles = (name: string) => Promise<Uint8Array<ArrayBuffer> | undefined>;

/** The page may load its own files and compile WebAssembly. It can send nothing anywhere. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** No step starts with a dot or holds a backslash, so no name leads out of the folder. */
const PLAIN_NAME = /^(?:\w[\w.-]*\/)*\w[\w.-]*$/;

/**
 * Answers a route with the parameter `name`, through `around`. What is not a file of the page is passed on untouched,
 * since it may be a route of an app in which ours is mounted.
 */
export function servePage(files: PageFiles, around: readonly MiddlewareHandler[]): MiddlewareHandler {
  // A browser lays a 304's headers over those that it kept, so the policy must be among them.
  const revalidate = etag({ retainedHeaders: [...RETAINED_304_HEADERS, "content-security-policy"] });
  return async (context, next) => {
    const name = context.req.param("name") ?? "index.html";
    const type = getMimeType(name);
    const bytes = type && PLAIN_NAME.test(name) ? await files(name) : undefined;
    if (!type || !bytes) return next();
    const headers = { "Content-Type": type, "Content-Security-Policy": POLICY, "Cache-Control": "no-cache" };
    return answerThrough([...around, revalidate], context, () => context.body(bytes, 200, headers));
  };
}
