// Serves the web page's files.
import type { Handler, MiddlewareHandler } from "hono";
import { etag, RETAINED_304_HEADERS } from "hono/etag";
import { getMimeType } from "hono/utils/mime";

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

/** A browser lays a 304's headers over those that it kept, so the policy must be among them. */
export function revalidatePage(): MiddlewareHandler {
  return etag({ retainedHeaders: [...RETAINED_304_HEADERS, "content-security-policy"] });
}

/** Answers a route with the parameter `name`, and passes on what is not a file of the page. */
export function servePage(files: PageFiles): Handler {
  return async (context, next) => {
    const name = context.req.param("name") ?? "index.html";
    const type = getMimeType(name);
    const bytes = type && PLAIN_NAME.test(name) ? await files(name) : undefined;
    if (!type || !bytes) return next();
    return context.body(bytes, 200, {
      "Content-Type": type,
      "Content-Security-Policy": POLICY,
      "Cache-Control": "no-cache",
    });
  };
}
