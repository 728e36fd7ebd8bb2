// From a body, raw or multipart and gzipped or not, to the files in it.
import { BraggwindError, clip, fieldError, gunzip, isGzip, sizeInWords } from "../src/internal.ts";
import type { EndpointLimits } from "./limits.ts";
import { refuse } from "./problem.ts";

export interface UploadedFile {
  /** The field of the form. A body that is no form is a `file`. */
  readonly field: string;
  readonly name?: string;
  readonly bytes: Uint8Array;
}

/** A gzipped file may be gzipped again on its way. Any more is a decompression bomb. */
const MOST_LAYERS = 2;
const CARRIAGE_RETURN = 13;

/** Decompresses a file that may take `room` bytes of the request's limit. */
async function inflate({ name, bytes }: UploadedFile, room: number, limits: EndpointLimits): Promise<Uint8Array> {
  const tooLarge = (): Error =>
    fieldError(
      "limit-exceeded",
      "file",
      `the upload holds more than the limit of ${sizeInWords(limits.bytes)}, uncompressed`,
    );
  for (let layer = 0; isGzip(bytes); layer++) {
    if (layer === MOST_LAYERS) throw fieldError("unsupported-format", "file", "is compressed over and over");
    bytes = await gunzip(bytes, room).catch((error: BraggwindError) => {
      if (error.code === "limit-exceeded") throw tooLarge();
      throw new BraggwindError(error.code, `${clip(name ?? "body")}: ${error.message}`, { field: "file" });
    });
  }
  if (bytes.length > room) throw tooLarge();
  return bytes;
}

/** Counted before parsing, which spends a kilobyte or so on each part however small. */
function countParts(body: Uint8Array, boundary: string): number {
  const delimiter = new TextEncoder().encode(`\r\n--${boundary}`);
  let count = 0;
  for (let at = body.indexOf(CARRIAGE_RETURN); at >= 0; at = body.indexOf(CARRIAGE_RETURN, at + 1)) {
    if (delimiter.every((byte, i) => body[at + i] === byte)) count++;
  }
  return count;
}

async function partsOf(
  body: Uint8Array,
  contentType: string,
  limits: EndpointLimits,
  fields: readonly string[],
): Promise<UploadedFile[]> {
  const boundary = /;\s*boundary="?([^";]+)/i.exec(contentType)?.[1].trim();
  if (!boundary) {
    throw refuse("invalid-request", "Content-Type: multipart/form-data needs a boundary.", "Content-Type");
  }
  if (countParts(body, boundary) > limits.files) {
    throw fieldError("limit-exceeded", "file", `there are more than the limit of ${limits.files} files`);
  }
  const headers = { "Content-Type": `multipart/form-data; boundary="${boundary}"` };
  const form = await new Response(body as Uint8Array<ArrayBuffer>, { headers }).formData().catch(() => {
    throw refuse("invalid-request", "body: is not valid multipart/form-data, or is cut short.", "body");
  });
  const files: UploadedFile[] = [];
  for (const [field, part] of form) {
    if (!fields.includes(field)) {
      const advice = `Send each file in a field named "${fields.join('" or "')}", and options in the query.`;
      throw refuse("invalid-request", `${clip(field)}: is not a known form field. ${advice}`, clip(field));
    }
    if (typeof part === "string") files.push({ field, bytes: new TextEncoder().encode(part) });
    else files.push({ field, name: part.name || undefined, bytes: new Uint8Array(await part.arrayBuffer()) });
  }
  return files;
}

/** The files of a request, decompressed; at least one. */
export async function filesOf(
  body: Uint8Array,
  contentType: string,
  limits: EndpointLimits,
  fields: readonly string[] = ["file"],
): Promise<UploadedFile[]> {
  const whole = await inflate({ field: "file", bytes: body }, limits.bytes, limits);
  const isForm = /^multipart\/form-data\b/i.test(contentType);
  const parts =
    whole.length === 0
      ? []
      : isForm
        ? await partsOf(whole, contentType, limits, fields)
        : [{ field: "file", bytes: whole }];
  if (parts.length === 0) {
    throw refuse("invalid-request", 'file: is missing. Send it as the body, or in the form field "file".', "file");
  }
  const files: UploadedFile[] = [];
  let room = limits.bytes;
  for (const part of parts) {
    const bytes = await inflate(part, room, limits);
    room -= bytes.length;
    files.push({ ...part, bytes });
  }
  return files;
}
