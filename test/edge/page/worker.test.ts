import { expect, it } from "vitest";
import { explain, retrieve } from "../../../edge/page/worker/winds.ts";
import { explainWinds, writeObservation } from "../../../src/mod.ts";
import { simulate } from "../../../src/simulate/mod.ts";

const { observation } = simulate("profiler", { wind: "front", minutes: 180, cycles: 24, bins: 64 });
const files = [new File([await writeObservation(observation)], "front.json")];
const jobWith = (windOptions) => ({ source: { id: 1, name: "front", data: { files } }, readOptions: {}, windOptions });

it.each([{}, { step: 15, mergeModes: true, from: "2026-01-01T00:30" }])(
  "the page's winds and spectra are those of one whole retrieval, with %o",
  async (options) => {
    const [job, whole] = [jobWith(options), await explainWinds(observation, options)];
    const counts = [];
    // Before any retrieval, as in a worker that has just started.
    expect(await explain({ job, profile: whole[4].profile })).toEqual(whole[4]);
    const { document } = await retrieve({ job, isNew: true }, async ({ done }) => void counts.push(done));
    expect(document.profiles).toEqual(whole.map(({ profile }) => profile));
    expect(Math.max(...counts)).toBeGreaterThanOrEqual(whole.length - 1);
    for (const one of [whole.at(-1), whole[0]]) expect(await explain({ job, profile: one.profile })).toEqual(one);
  },
);

it("says so if the times that were asked for hold no dwell", async () => {
  const job = jobWith({ from: "2030-01-01" });
  await expect(retrieve({ job, isNew: true }, async () => undefined)).rejects.toThrow(/No dwell lies between/);
});
