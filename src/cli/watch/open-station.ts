import { existsSync, mkdirSync, renameSync, statSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { BraggwindError } from "../../errors.ts";
import { statedSiteOf } from "../../formats/read/correct.ts";
import { Schedule } from "../../observation/periods.ts";
import type { ProcessorSettings } from "../../pipeline/processor.ts";
import { type Call, wrongCall } from "../command.ts";
import { aboutInput } from "../input.ts";
import { causeOf, warn } from "../messages.ts";
import { readPrior } from "../prior.ts";
import { type ProfileOptions, profileOutputs } from "../profile-output.ts";
import { readOptionsOf } from "../readers.ts";
import { filesIn } from "../sources.ts";
import { takeLock } from "../store/lock.ts";
import { OutputPattern } from "../store/pattern.ts";
import { settingsOf } from "../tasks.ts";
import { isInside } from "./folder-index.ts";
import { Journal } from "./journal.ts";
import { type OutputSettings, shortHash } from "./output-files.ts";
import type { Problems } from "./problems.ts";
import { LiveStation, type StationSettings } from "./station.ts";

export type StationCall = Pick<
  Call<ProfileOptions & { timeout?: number }>,
  "operands" | "options" | "flags" | "output" | "station"
>;
type Listeners = Pick<StationSettings, "problems" | "onPeriod">;

/** Steps without new data after which the radar is taken to have stopped. */
const QUIET_STEPS = 2;

/** Changes when the file does, or any file in the folder. */
function stampOf(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  const files = status?.isDirectory() ? [...filesIn(path, () => {})] : [{ path, status }];
  return files.map((file) => `${file.path} ${file.status?.ctimeMs}`).join();
}

/** The prior is read again whenever it changes. If it then cannot be read, the last one stays. */
async function retrievalOf(call: StationCall, problems: Problems): Promise<() => Promise<ProcessorSettings>> {
  const path = call.options.prior;
  const load = async (): Promise<ProcessorSettings> =>
    settingsOf({ ...call.options, prior: await readPrior(path, call), station: call.station });
  let stamp = path && stampOf(path);
  let settings = await load();
  return async () => {
    const last = stamp;
    stamp = path && stampOf(path);
    if (stamp === last) return settings;
    try {
      settings = await load();
      problems.clear("prior", "");
    } catch (error) {
      problems.set("prior", "", `The prior stays as it was. ${causeOf(error)}`);
    }
    return settings;
  };
}

function folderOf(operand: string): string {
  let isFolder: boolean;
  try {
    isFolder = statSync(operand).isDirectory();
  } catch (error) {
    throw aboutInput(operand, error);
  }
  if (!isFolder) throw wrongCall(`${operand} is a file. Name the folder that the radar writes to.`);
  return resolve(operand);
}

/** Its name holds no absolute path, so the outputs may be moved. Earlier releases' did, and theirs is taken over. */
function stateFolderOf(pattern: OutputPattern, folder: string): string {
  // Several stations may write into one folder, but only a pattern with {site} can serve more than one of them.
  const named = (input: string, output: string): string =>
    join(pattern.root, `.braggwind-watch-${shortHash(`${pattern.separatesSites ? input : ""}\n${output}`)}`);
  const [path, earlier] = [
    named(relative(pattern.root, folder), relative(pattern.root, pattern.text)),
    named(folder, pattern.text),
  ];
  try {
    if (existsSync(earlier) && !existsSync(path)) renameSync(earlier, path);
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new BraggwindError("invalid-data", `cannot keep the station's state in ${path}: ${causeOf(error)}`);
  }
  return path;
}

async function outputsOf(call: StationCall, problems: Problems): Promise<OutputSettings[]> {
  return (await profileOutputs(call)).map((output, i) => {
    const { path } = output;
    if (path === undefined) throw wrongCall('--output is missing. Name the files to write, such as "out/{date}.nc".');
    if (output.needsSpectra) throw wrongCall("--plot spectra is for `braggwind winds`: a station keeps no spectra.");
    const pattern = new OutputPattern(resolve(path) + (path.endsWith("/") ? "/" : ""));
    if (!pattern.separatesDays) warn(`${path} has no {date}, so its files will take ever longer to write.`);
    const name =
      i === 0 ? "outdated" : `outdated-${shortHash(basename(pattern.root) + relative(pattern.root, pattern.text))}`;
    return { output, pattern, name, problems };
  });
}

export async function openStation(call: StationCall, listeners: Listeners): Promise<LiveStation> {
  const { problems } = listeners;
  const outputs = await outputsOf(call, problems);
  const options = { skipBadRows: true, ...call.options, prior: undefined, station: call.station };
  await readOptionsOf(options);
  const retrieval = await retrievalOf(call, problems);
  const folder = folderOf(call.operands[0]);
  const roots = outputs.map(({ pattern }) => pattern.root);
  if (roots.includes(folder)) {
    throw wrongCall(
      `--output ${outputs[roots.indexOf(folder)].output.path} lies among the radar's files. Give it a folder of its own.`,
    );
  }
  const { average, step, from, to, timeout } = options;
  const schedule = new Schedule({ average, step, from, to });
  const state = stateFolderOf(outputs[0].pattern, folder);
  const release = await takeLock(join(state, "lock"), `${outputs[0].output.path}`);
  try {
    const journal = new Journal(state);
    const decoding =
      call.station?.transmitter &&
      new (await import("./live-decoding.ts")).LiveDecoding(folder, journal, options, problems);
    return new LiveStation(journal, {
      ...listeners,
      decoding,
      folder,
      excluded: roots.filter((root) => isInside(folder, root)),
      options,
      identity: { folder, "--average": average, "--step": step, "--from": from, "--to": to },
      statedSite: statedSiteOf(options),
      schedule,
      timeout: timeout === undefined ? QUIET_STEPS * schedule.step : 60_000 * timeout,
      outputs,
      retrieval,
      onClose: release,
    });
  } catch (error) {
    release();
    throw error;
  }
}
