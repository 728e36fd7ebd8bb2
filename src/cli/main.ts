// The `braggwind` command.
import type { CommandGroup } from "./command.ts";
import { dispatch } from "./dispatch.ts";

const braggwind: CommandGroup = {
  description:
    "Wind profiles from clear-air Doppler radars: monostatic, bistatic and hybrid alike. " +
    "Results go to standard output and messages to standard error. " +
    "The exit status is 0, 1 for bad data, or 2 for a wrong call. --version prints the release.",
  commands: {
    winds: { summary: "Retrieve wind profiles.", load: () => import("./winds.ts") },
    moments: { summary: "Estimate the echo in every gate of every dwell.", load: () => import("./moments.ts") },
    info: { summary: "Say what files hold.", load: () => import("./info.ts") },
    convert: { summary: "Rewrite any input as a JSON or netCDF observation.", load: () => import("./convert.ts") },
    simulate: { summary: "Make synthetic data for a planned radar.", load: () => import("./simulate.ts") },
    design: { summary: "Plan a radar before building it.", load: () => import("./design.ts") },
    serve: { summary: "Serve the web page and the HTTP endpoint.", load: () => import("./serve.ts") },
    demo: {
      summary: "Retrieve a simulated wind profile, and print it beside the truth.",
      load: () => import("./demo.ts"),
    },
  },
};

const words = process.argv.slice(2);
if (words[0] === "--version" || words[0] === "-V") {
  console.log((await import("../../package.json", { with: { type: "json" } })).default.version);
} else {
  await dispatch("braggwind", braggwind, words);
}
