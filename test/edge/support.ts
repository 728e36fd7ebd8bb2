import { expect } from "vitest";
import { createApp } from "../../edge/mod.ts";
import { writeObservation } from "../../src/mod.ts";
import { simulate } from "../../src/simulate/mod.ts";

/** Six cycles of a five-beam profiler in a wind of 12 m/s from 250°. */
export const { observation } = simulate("profiler", { cycles: 6, wind: "uniform", speed: 12, direction: 250 });
export const file = await writeObservation(observation);
/** The same dwells, in two files. */
export const halves = await Promise.all(
  [observation.dwells.slice(0, 7), observation.dwells.slice(7)].map((dwells) =>
    writeObservation({ ...observation, dwells }),
  ),
);

export const quietApp = (options = {}) => createApp({ log: () => undefined, ...options });

export const upload = (body, headers = {}) => ({ method: "POST", body, headers, duplex: "half" });

export function formOf(files, field = "file") {
  const form = new FormData();
  for (const [i, bytes] of files.entries()) form.append(field, new Blob([bytes]), `part-${i + 1}.json`);
  return form;
}

/** Checks that a reply is a whole problem with this status, and gives it. */
export async function problemOf(reply, status) {
  const response = await reply;
  const problem = await response.json();
  expect(response.status, problem.detail).toBe(status);
  expect(problem).toMatchObject({ status, type: "about:blank", title: expect.any(String), detail: expect.any(String) });
  expect(response.headers.get("Content-Type")).toBe("application/problem+json");
  return problem;
}
