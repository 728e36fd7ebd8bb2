// The `braggwind` command.
import type { Command, CommandGroup } from "./command.ts";
import { dispatch } from "./dispatch.ts";

function writingObservations({ command }: { command: Command }): { command: Command } {
  return { command: { ...command, writesObservations: true } };
}

const braggwind: CommandGroup = {
  description:
    "Wind profiles from clear-air Doppler radars: monostatic, bistatic and hybrid alike. " +
    "Results go to standard output and messages to standard error. " +
    "The exit status is 0, 1 for bad data, or 2 for a wrong call. --version prints the release.",
  version: async () => (await import("../../package.json", { with: { type: "json" } })).default.version,
  commands: {
    winds: { summary: "Retrieve wind profiles.", load: () => import("./commands/winds.ts") },
    watch: { summary: "Follow a radar's folder, and give its winds live.", load: () => import("./commands/watch.ts") },
    moments: {
      summary: "Estimate the echo in every gate of every dwell.",
      load: () => import("./commands/moments.ts"),
    },
    health: { summary: "Judge each beam, and name any that is faulty.", load: () => import("./commands/health.ts") },
    compare: {
      summary: "Compare profiles with sondes or other reference winds.",
      load: () => import("./commands/compare.ts"),
    },
    plot: { summary: "Draw stored profiles.", load: () => import("./commands/plot.ts") },
    info: { summary: "Say what files hold.", load: () => import("./commands/info.ts") },
    convert: {
      summary: "Rewrite any input as a JSON or netCDF observation.",
      load: () => import("./commands/convert.ts").then(writingObservations),
    },
    simulate: {
      summary: "Make synthetic data for a planned radar.",
      load: () => import("./commands/simulate.ts").then(writingObservations),
    },
    design: { summary: "Plan a radar before building it.", load: () => import("./commands/design.ts") },
    serve: { summary: "Serve the web page and the HTTP endpoint.", load: () => import("./commands/serve.ts") },
    demo: {
      summary: "Retrieve a simulated wind profile, and print it beside the truth.",
      load: () => import("./commands/demo.ts"),
    },
  },
};

await dispatch("braggwind", braggwind, process.argv.slice(2));
