// Decodes a folder of SigMF recordings through the library, in a fresh process, and prints the milliseconds that took.
import { fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { readStation } from "../dist/mod.js";
import { decodeSamples } from "../dist/receiver.js";

const PIECE = 65_536;
const [folder, stationPath] = process.argv.slice(2);
const station = await readStation(readFileSync(stationPath));

function* chunksOf(stem) {
  const { global, captures } = JSON.parse(readFileSync(`${stem}.sigmf-meta`));
  const buffer = new { ci16_le: Int16Array, cu8: Uint8Array }[global["core:datatype"]](2 * PIECE);
  const [file, bytes] = [openSync(`${stem}.sigmf-data`), 2 * buffer.BYTES_PER_ELEMENT];
  for (const [i, capture] of captures.entries()) {
    const [first, end] = [
      capture["core:sample_start"],
      captures[i + 1]?.["core:sample_start"] ?? fstatSync(file).size / bytes,
    ];
    for (let at = first; at < end; at += PIECE) {
      const samples = buffer.subarray(0, 2 * Math.min(PIECE, end - at));
      readSync(file, samples, 0, samples.byteLength, at * bytes);
      const time = at === first ? capture["core:datetime"] : undefined;
      yield { samples, time, sampleRate: global["core:sample_rate"], tuning: capture["core:frequency"] };
    }
  }
}

const start = performance.now();
for (const { name } of station.receivers) {
  for await (const { reception } of decodeSamples(chunksOf(`${folder}/${name}-0001`), station, name)) {
    if (reception.lock === "none") throw new Error(`${name} is not locked.`);
  }
}
console.log(performance.now() - start);
