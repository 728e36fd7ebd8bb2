// A user's program, which install.test.ts type-checks and runs against the installed package.
import { BraggwindError, readObservation, retrieveWinds, type WindLevel, writeObservation } from "braggwind";
import { evaluateLayout, exampleLayout } from "braggwind/design";
import { createApp, WORKER_LIMITS } from "braggwind/edge";
import { plotWinds } from "braggwind/plot";
import { simulate } from "braggwind/simulate";

const layout = exampleLayout("profiler");
const { observation } = simulate(layout, { wind: "uniform", speed: 12, direction: 250 });
const profiles = await retrieveWinds(await readObservation(await writeObservation(observation)), { average: 30 });
const level: WindLevel | undefined = profiles[0]?.levels.find(({ quality }) => quality === "good");
const health: Response = await createApp({ limits: WORKER_LIMITS, log: () => undefined }).request("/health");

// @ts-expect-error: the types are real, so they know the options.
const refusal: unknown = await retrieveWinds(observation, { avrage: 30 }).catch((error: unknown) => error);

console.log(
  JSON.stringify({
    speed: level?.speed,
    figure: plotWinds(profiles).includes("<svg"),
    planned: evaluateLayout(layout).levels.length > 0,
    health: health.status,
    refused: refusal instanceof BraggwindError && refusal.field,
  }),
);
