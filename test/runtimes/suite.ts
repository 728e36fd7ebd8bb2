// The conformance suite: a user's program, which every runtime runs unchanged. It gives plain data to compare.
import { BraggwindError, readObservation, readStation, retrieveWinds } from "braggwind";
import { evaluateLayout, exampleLayout } from "braggwind/design";
import { createApp } from "braggwind/edge";
import { plotWinds } from "braggwind/plot";
import { decodeSamples } from "braggwind/receiver";
import { simulate } from "braggwind/simulate";

function failureOf(error) {
  return { isTyped: error instanceof BraggwindError, code: error.code, message: error.message };
}

async function windsOf({ base64, options }) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return retrieveWinds(await readObservation(bytes), options);
}

/** Uncoded pulses in a little noise, from a radio whose carrier is 90 Hz off. */
async function reception() {
  const station = await readStation(
    "[transmitter]\nfrequency = 9e8\npulseInterval = 4e-5\nchipLength = 2e-6\nbeamDuration = 0.3",
  );
  const samples = new Float32Array(600_000).map((_, i) => {
    const turn = 2 * Math.PI * 90e-6 * (i >> 1) - (i & 1 ? Math.PI / 2 : 0);
    return ((i >> 1) % 40 < 2 ? Math.cos(turn) : 0) + 0.1 * Math.sin(i * i);
  });
  for await (const dwell of decodeSamples([{ samples, sampleRate: 1e6, time: "2026-03-01T12:00:00Z" }], station)) {
    return [dwell.reception.lock, Math.round(1e8 * dwell.reception.clockError)];
  }
}

/** `files` are `{ base64, options }`, by name. */
export async function runSuite(files) {
  const winds = {};
  for (const [name, file] of Object.entries(files)) winds[name] = await windsOf(file).catch(failureOf);
  const app = createApp({ log: () => undefined });
  const body = atob(files.json.base64);
  const request = new Request("http://localhost/v1/winds?format=csv", { method: "POST", body });
  // Firefox's requests have no stream of their body, as those of every server do.
  if (!request.body) Object.defineProperty(request, "body", { value: new Blob([body]).stream() });
  const reply = await app.request(request);
  return {
    winds,
    simulated: await retrieveWinds(simulate("profiler", { cycles: 3 }).observation),
    reception: await reception(),
    csv: await reply.text(),
    svg: plotWinds(winds.json),
    design: evaluateLayout(exampleLayout("hybrid")).levels,
  };
}
