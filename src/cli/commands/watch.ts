// `braggwind watch`: live winds from the folder that a radar writes to.
import { BraggwindError } from "../../errors.ts";
import type { Command } from "../command.ts";
import { causeOf, warn } from "../messages.ts";
import { PROFILE_OPTIONS, type ProfileOptions } from "../profile-output.ts";
import { Remarks } from "../remarks.ts";
import { follow } from "../watch/follow.ts";
import { LiveView } from "../watch/live-view.ts";
import { openStation } from "../watch/open-station.ts";
import { DAY, type Station } from "../watch/station.ts";

interface WatchOptions extends ProfileOptions {
  port?: number;
  host?: string;
  timeout?: number;
}

/** A problem that lasts, such as a full disk, is met at every update, and is told once among this many. */
const REMEMBERED_PROBLEMS = 100;

/** It is safe to stop at any moment. The delay lets an output's draft be removed. */
function exitOnSignal(): void {
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => setImmediate(() => process.exit(0)));
}

export const command: Command<WatchOptions> = {
  description:
    "Follows the folder that a radar writes to, and writes each period's winds as soon as it is complete. " +
    "A late file revises its periods. It may be stopped at any moment, and goes on from there when it is started again. " +
    "With --port it serves a rolling display, and GET /v1/latest.",
  operands: { name: "FOLDER", least: 1, most: 1 },
  options: {
    port: {
      type: "integer",
      least: 0,
      most: 65_535,
      summary: "Serve the rolling display here; 0 takes any free port.",
    },
    host: { type: "text", longest: 253, default: "127.0.0.1", summary: "Address to listen on; 0.0.0.0 is every one." },
    timeout: {
      type: "number",
      least: 0,
      most: 10_080,
      summary: "Minutes without new data after which unfinished periods are written; by default two steps.",
    },
    ...PROFILE_OPTIONS,
  },
  hasOutput: true,
  takesOutputPattern: true,
  examples: [
    'braggwind watch radar/ --output "winds/{date}.nc" --step 5 --port 8080',
    'braggwind watch radar/ --output "bufr/{date}T{time}.bufr" --merge-modes --wmo-id 03501',
  ],

  async run(call) {
    let view: LiveView | undefined;
    // Each day, a faulty beam is named afresh.
    let [remarks, remarksSince] = [new Remarks(), Date.now()];
    const said = new Set<string>();
    const report = (problem: string): void => {
      if (said.has(problem)) return;
      if (said.add(problem).size > REMEMBERED_PROBLEMS) said.delete([...said][0]);
      warn(problem);
      view?.addProblem(problem);
    };
    const station: Station = await openStation(call, {
      report,
      onPeriod(clock, periods, isRevision) {
        if (Date.now() - remarksSince > DAY) [remarks, remarksSince] = [new Remarks(), Date.now()];
        for (const { profile } of periods) remarks.add(profile);
        // The periods in which a fault begins often show it as another, so it must outlast them.
        remarks.sayFaults(Math.ceil(station.schedule.length / station.schedule.step) + 1);
        view?.addPeriod(clock, periods, isRevision);
      },
    });
    if (call.options.port !== undefined) view = new LiveView(station);
    const server = view && (await (await import("../watch/server.ts")).serveStation(view, call.options));
    exitOnSignal();
    warn(`watching ${call.operands[0]}`);
    const update = (): Promise<void> =>
      station.update().catch((error) => {
        if (error instanceof BraggwindError && error.code === "invalid-option") throw error;
        report(error?.path ? `${error.path}: ${causeOf(error)}` : causeOf(error));
      });
    try {
      await view?.recallHealth();
      // A station that was killed before it saved its index finds the files of its last periods only now.
      await update();
      await view?.recallHealth();
      await follow(call.operands[0], update, (error) => report(`changes are found by polling only: ${causeOf(error)}`));
    } finally {
      server?.close().closeAllConnections();
    }
  },
};
