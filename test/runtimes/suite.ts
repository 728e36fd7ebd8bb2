// The conformance suite: a user's program, which every runtime runs unchanged. It gives plain data to compare.
import { BraggwindError, readObservation, retrieveWinds } from "braggwind";
import { evaluateLayout, exampleLayout } from "braggwind/design";
import { createApp } from "braggwind/edge";
import { plotWinds } from "braggwind/plot";
import { simulate } from "braggwind/simulate";

function failureOf(error) {
  return { isTyped: error instanceof BraggwindError, code: error.code, message: error.message };
}

async function windsOf({ base64, options }) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return retrieveWinds(await readObservation(bytes), options);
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
    csv: await reply.text(),
    svg: plotWinds(winds.json),
    design: evaluateLayout(exampleLayout("hybrid")).levels,
  };
}
