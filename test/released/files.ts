// The files in ./files were written by release 0.1.0 from simulated data, and then gzipped. Never remake them.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

export const released = (name) => gunzipSync(readFileSync(new URL(`files/${name}.gz`, import.meta.url)));
export const releasedJson = (name) => JSON.parse(released(name));
