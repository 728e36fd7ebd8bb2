// Raw recordings beside a plain NumPy decoder, on the scenes of an independent simulator.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runCommand } from "./archive.ts";
import { outputOf, pathOf, pythonWith, RUNTIME } from "./programs.ts";
import { figure, judged, type Row, skipped } from "./report.ts";
import type { Setup } from "./setup.ts";

const RAW = pathOf("../../shared/raw");
const SCENES = ["tcxo", "dongles"];
const TARGET = { decoding: 3, command: 1.5, megabytes: 200, longer: 10 };

interface Scene {
  readonly captures: readonly object[];
}

/** Gives the folder. Its captures are `times` as many, and fill the same half hour. */
async function record(name: string, times: number): Promise<string> {
  const [{ prepare }, { scenes }] = await Promise.all(
    ["run.mjs", "scenes.mjs"].map((file) => import(pathToFileURL(join(RAW, file)).href)),
  );
  const lengthened = (scene: Scene): Scene => ({
    ...scene,
    captures: Array.from({ length: times * scene.captures.length }, (_, i) => ({
      ...scene.captures[0],
      start: (360 * i) / times + 0.1,
    })),
  });
  return prepare(name, (random: unknown) => lengthened(scenes[name](random)), 1).folder;
}

/** Milliseconds, each the quickest of its turns, and the command's greatest memory. */
function measure(
  folder: string,
  python: string,
  turns: number,
): Record<"plain" | "decoding" | "command" | "megabytes", number> {
  const [recordings, station] = [join(folder, "recordings"), join(folder, "station.json")];
  const runs = Array.from({ length: turns }, () => {
    const { stderr } = spawnSync(python, [join(RAW, "plain.py"), "decode", recordings, station], {
      stdio: ["ignore", "ignore", "pipe"],
    });
    const { milliseconds, peakMegabytes } = runCommand([
      "winds",
      recordings,
      "--station",
      station,
      "-o",
      join(folder, "winds.json"),
    ]);
    const decoding = Number(outputOf([...RUNTIME, pathOf("decode-once.mjs"), recordings, station]));
    return {
      plain: 1000 * Number(/decoded in ([\d.]+)/.exec(`${stderr}`)?.[1]),
      decoding,
      milliseconds,
      peakMegabytes,
    };
  });
  const [plain, decoding, command] = (["plain", "decoding", "milliseconds"] as const).map((name) =>
    Math.min(...runs.map((run) => run[name])),
  );
  return { plain, decoding, command, megabytes: Math.max(...runs.map(({ peakMegabytes }) => peakMegabytes)) };
}

export async function benchRaw({ turns }: Setup): Promise<Row[]> {
  const python = pythonWith("scipy")?.python;
  if (process.versions.deno) return [];
  if (!python || !existsSync(RAW))
    return [
      { work: "raw recordings", against: "plain.py", target: "", result: skipped(python ? "../shared" : "SciPy") },
    ];
  const rows: Row[] = [];
  for (const [name, times] of [...SCENES.map((scene) => [scene, 1] as const), [SCENES[0], TARGET.longer] as const]) {
    const folder = await record(name, times);
    const { plain, decoding, command, megabytes } = measure(folder, python, times > 1 ? 3 : turns);
    rmSync(folder, { recursive: true });
    const scene = times > 1 ? `${name}, ${times} times as long` : name;
    const ratio = (own: number): string => `${(plain / own).toFixed(1)}× (${figure(own)} against ${figure(plain)} ms)`;
    rows.push(
      {
        work: `raw samples to gated IQ on one thread, ${scene}`,
        against: "plain.py",
        target: `${TARGET.decoding}× as fast`,
        result: judged(ratio(decoding), plain >= TARGET.decoding * decoding),
      },
      {
        work: `raw recordings to winds through the command, ${scene}`,
        against: "plain.py's decoding alone",
        target: `${TARGET.command}× as fast, in under ${TARGET.megabytes} MB`,
        result: judged(
          `${ratio(command)}, ${figure(megabytes)} MB`,
          plain >= TARGET.command * command && megabytes < TARGET.megabytes,
        ),
      },
    );
  }
  return rows;
}
