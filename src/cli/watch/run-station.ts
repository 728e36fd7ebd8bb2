// Keeps one station going, and logs each change of its state.
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { BraggwindError } from "../../errors.ts";
import { causeOf, warn } from "../messages.ts";
import { Remarks } from "../remarks.ts";
import { follow } from "./follow.ts";
import type { LiveView } from "./live-view.ts";
import { openStation, type StationCall } from "./open-station.ts";
import type { LiveStation } from "./station.ts";

/** Milliseconds between attempts to open a station that has failed. */
const RETRY = 5000;

export async function openFor(view: LiveView, call: StationCall): Promise<LiveStation> {
  const remarks = new Remarks();
  view.station = await openStation(call, {
    problems: view.problems,
    onPeriod(clock, periods) {
      for (const { profile } of periods) remarks.sayReceivers(profile);
      view.addPeriod(clock, periods);
    },
  });
  view.call = call;
  return view.station;
}

/** A function that logs the state, if that or the kinds of its reasons have changed. */
function stateLogger(view: LiveView): () => void {
  let said = "";
  return () => {
    const { state, reasons } = view.status();
    const key = JSON.stringify(
      reasons.map((reason) => [reason.state, reason.kind === "faulty-beam" ? reason.message : reason.kind]),
    );
    if (key !== said) warn([`state: ${state}.`, ...reasons.map(({ message }) => message)].join(" "));
    said = key;
  };
}

/** Ends when the station's state has been deleted with its outputs. Only a wrong option makes it fail. */
async function followStation(
  view: LiveView,
  station: LiveStation,
  folder: string,
  logState: () => void,
): Promise<void> {
  const update = async (): Promise<boolean> => {
    if (!existsSync(station.journal.folder)) return false;
    try {
      await station.update();
      view.problems.clear("station", "");
    } catch (error) {
      if (error instanceof BraggwindError && error.code === "invalid-option") throw error;
      const { path } = error as NodeJS.ErrnoException;
      view.problems.set("station", "", path ? `${path}: ${causeOf(error)}` : causeOf(error));
    }
    logState();
    return true;
  };
  warn(`watching ${folder}`);
  try {
    await view.recallHealth();
    await follow(folder, update, (error) =>
      view.problems.set("notice", "", `changes are found by polling only: ${causeOf(error)}`),
    );
  } finally {
    station.close();
  }
}

/**
 * Never ends. A station that fails is shown so, and is tried again with its file read afresh. A wrong option
 * ends one that the caller has `opened`, which runs alone.
 */
export async function runStation(
  view: LiveView,
  callOf: () => Promise<StationCall>,
  opened?: LiveStation,
): Promise<never> {
  const logState = stateLogger(view);
  for (let station = opened; ; station = undefined) {
    try {
      const call = await callOf();
      await followStation(view, station ?? (await openFor(view, call)), call.operands[0], logState);
      warn("The outputs have gone, and are made again from the radar's files.");
    } catch (error) {
      if (opened && error instanceof BraggwindError && error.code === "invalid-option") throw error;
      view.problems.set("station", "", causeOf(error));
      logState();
      await sleep(RETRY);
    }
  }
}
