// `braggwind watch`: live winds from the folder that a radar writes to.
import { PROGRAM_OPTIONS } from "../../options/program.ts";
import type { Command } from "../command.ts";
import { speakingFor, warn } from "../messages.ts";
import { PROFILE_OPTIONS, type ProfileOptions } from "../profile-output.ts";
import { LiveView } from "../watch/live-view.ts";
import { Problems } from "../watch/problems.ts";
import { openFor, runStation } from "../watch/run-station.ts";

interface WatchOptions extends ProfileOptions {
  port?: number;
  host?: string;
  timeout?: number;
  jobs?: number;
}

/** Serves the views if a port is asked for, while `run` lasts. */
async function serving(views: readonly LiveView[], options: WatchOptions, run: () => Promise<unknown>): Promise<void> {
  const server =
    options.port === undefined ? undefined : await (await import("../watch/server.ts")).serveStations(views, options);
  // It is safe to stop at any moment. The delay lets an output's draft be removed.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => setImmediate(() => process.exit(0)));
  await run().finally(() => server?.close().closeAllConnections());
}

const { port, host, timeout, jobs } = PROGRAM_OPTIONS;

export const command: Command<WatchOptions> = {
  description:
    "Follows the folder that a radar writes to, and writes each period's winds as soon as it is complete. " +
    "A late file revises its periods. It may be stopped at any moment, and goes on from there when it is started again. " +
    "With --port it serves a rolling display, the status and metrics.",
  operands: { name: "FOLDER", least: 1, most: 1 },
  options: { port, host, timeout, ...PROFILE_OPTIONS, jobs },
  hasOutput: true,
  takesOutputPattern: true,
  mainOptions: ["station", "output", "format", "average", "serve"],
  examples: [
    'braggwind watch radar/ --output "winds/{date}.nc" --step 5 --port 8080',
    'braggwind watch radar/ --output "bufr/{date}T{time}.bufr" --merge-modes --wmo-id 03501',
    "braggwind watch --station network/ --port 8080",
  ],

  async run(call) {
    const view = new LiveView(new Problems(warn));
    const station = await openFor(view, call);
    await serving([view], call.options, () => runStation(view, async () => call, station));
  },

  async runNetwork(members, flags) {
    const views = members.map(({ name }) => new LiveView(new Problems(warn), name));
    const runs = (): Promise<never>[] =>
      members.map(({ name, call }, i) => speakingFor(name, () => runStation(views[i], call)));
    await serving(views, flags, () => Promise.all(runs()));
  },
};
