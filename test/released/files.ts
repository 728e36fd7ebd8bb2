// The files in ./files were written by earlier releases from simulated data, and then gzipped. Never remake them.
// health, comparison and watch-* are from commit 7d480e9, and the rest from 2c17a07.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

export const released = (name) => gunzipSync(readFileSync(new URL(`files/${name}.gz`, import.meta.url)));
export const releasedJson = (name) => JSON.parse(released(name));
