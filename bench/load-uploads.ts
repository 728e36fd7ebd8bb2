// The uploads of the load benchmark, each with the answer that it must get.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ROOT } from "../scripts/servers.ts";

export interface Upload {
  readonly name: string;
  readonly path: string;
  readonly body: Uint8Array;
  readonly contentType?: string;
  /** The command's output for the same input, or the status of the refusal. */
  readonly expected: Buffer | number;
}

function braggwind(line: string, input?: Uint8Array): Buffer {
  const words = [join(ROOT, "dist/cli.js"), ...line.split(" ")];
  return execFileSync(process.execPath, words, { input, stdio: "pipe", maxBuffer: 1 << 28 });
}

function good(name: string, command: string, body: Uint8Array, format: string): Upload {
  const [route] = command.split(" ");
  return {
    name,
    path: `/v1/${route}?format=${format}`,
    body,
    expected: braggwind(`${command} - --format ${format}`, body),
  };
}

async function inForm(upload: Upload): Promise<Upload> {
  const form = new FormData();
  form.append("file", new Blob([upload.body as Uint8Array<ArrayBuffer>]), "radar.json");
  const encoded = new Response(form);
  const contentType = encoded.headers.get("Content-Type") ?? "";
  return { ...upload, contentType, body: new Uint8Array(await encoded.arrayBuffer()) };
}

/** `ordinary` is half an hour of a five-beam profiler's spectra. In `mixed`, 7 of 10 are good. */
export async function makeUploads(): Promise<{ ordinary: Upload; mixed: readonly Upload[] }> {
  const spectra = braggwind("simulate profiler");
  const dirty = braggwind("simulate profiler --seed 2 --clutter --interference --rain");
  const hybrid = braggwind("simulate hybrid --cycles 10");
  const iq = braggwind("simulate profiler --level iq --cycles 1 --averages 8");
  const layout = readFileSync(join(ROOT, "examples/hybrid.json"));
  const ordinary = good("spectra", "winds", spectra, "json");
  const mixed = [
    ordinary,
    { name: "cut short", path: "/v1/winds", body: spectra.subarray(0, spectra.length >> 1), expected: 422 },
    good("gzipped and dirty", "winds", gzipSync(dirty), "csv"),
    await inForm(good("in a form", "winds", spectra, "table")),
    { name: "bad option", path: "/v1/winds?average=-1", body: hybrid, expected: 400 },
    good("hybrid", "winds", hybrid, "netcdf"),
    good("IQ", "winds", iq, "csv"),
    { name: "no radar file", path: "/v1/winds", body: new Uint8Array(100_000).fill(1), expected: 415 },
    good("moments", "moments", hybrid, "csv"),
    good("layout", "design evaluate", layout, "csv"),
  ];
  return { ordinary, mixed };
}
