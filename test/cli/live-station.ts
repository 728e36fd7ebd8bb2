// A station for tests: in this process, or as one of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, vi } from "vitest";
import { LiveView } from "../../src/cli/watch/live-view.ts";
import { Problems } from "../../src/cli/watch/problems.ts";
import { openFor } from "../../src/cli/watch/run-station.ts";
import { writeObservation } from "../../src/mod.ts";
import { CLI, folderWith } from "./run.ts";

/** It watches `in`, and is updated by hand. `restart` may be given another output. */
export async function stationWith(options = {}, output = "out/{date}T{time}.json", stationFile = undefined) {
  const { path, run } = await folderWith();
  mkdirSync(path("in"));
  const problems = [];
  let view: LiveView;
  async function restart(moved = output) {
    view?.station?.close();
    output = moved;
    view = new LiveView(new Problems((message) => problems.push(message)));
    await openFor(view, { operands: [path("in")], output: path(output), options, flags: {}, station: stationFile });
    await view.recallHealth();
  }
  await restart();
  onTestFinished(() => view.station?.close());
  const folder = () => output.split("/")[0];
  const outputs = () => readdirSync(path(folder())).filter((name) => !name.startsWith("."));
  const update = (now = undefined) => view.station.update(now);
  return {
    path,
    run,
    problems,
    outputs,
    update,
    restart,
    status: (now) => view.status(now),
    async put(name, content) {
      writeFileSync(path(`in/${name}`), content.format ? await writeObservation(content) : content);
      await update();
    },
    profiles: () => outputs().flatMap((name) => JSON.parse(readFileSync(path(`${folder()}/${name}`), "utf8")).profiles),
  };
}

export const PATIENCE = { timeout: 40_000, interval: 50 };

/** `braggwind watch` as a process, which ends with the test. */
export async function startWatch(cwd, line, env = {}) {
  const child = spawn(process.execPath, [CLI, "watch", ...line.split(" ")], { cwd, env: { ...process.env, ...env } });
  const ended = once(child, "exit");
  const stop = (signal = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => stop());
  let said = "";
  child.stderr.on("data", (text) => {
    said += text;
  });
  await vi.waitFor(() => expect(said).toContain("watching"), PATIENCE);
  return { stop, url: /http:\S+/.exec(said)?.[0], said: () => said };
}
