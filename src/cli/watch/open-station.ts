// From the call of `braggwind watch` to a station.
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Schedule } from "../../observation/periods.ts";
import type { ProcessorSettings } from "../../pipeline/processor.ts";
import { type Call, wrongCall } from "../command.ts";
import { aboutInput } from "../input.ts";
import { causeOf, warn } from "../messages.ts";
import { OutputPattern } from "../output-pattern.ts";
import { readPrior } from "../prior.ts";
import { type ProfileOptions, profileOutput } from "../profile-output.ts";
import { readOptionsOf } from "../readers.ts";
import { filesIn } from "../sources.ts";
import { settingsOf } from "../tasks.ts";
import { isInside } from "./folder-index.ts";
import { Journal } from "./journal.ts";
import { Station, type StationSettings } from "./station.ts";

export type StationCall = Pick<Call<ProfileOptions & { timeout?: number }>, "operands" | "options" | "output">;
type Listeners = Pick<StationSettings, "report" | "onPeriod">;

/** Steps without new data after which the radar is taken to have stopped. */
const QUIET_STEPS = 2;

/** Changes when the file does, or any file in the folder. */
function stampOf(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  const files = status?.isDirectory() ? [...filesIn(path, () => {})] : [{ path, status }];
  return files.map((file) => `${file.path} ${file.status?.ctimeMs}`).join();
}

/** The prior is read again whenever it changes. If it then cannot be read, the last one stays. */
async function retrievalOf(call: StationCall, report: Listeners["report"]): Promise<() => Promise<ProcessorSettings>> {
  const path = call.options.prior;
  const load = async (): Promise<ProcessorSettings> =>
    settingsOf({ ...call.options, prior: await readPrior(path, call) });
  let stamp = path && stampOf(path);
  let settings = await load();
  return async () => {
    const last = stamp;
    stamp = path && stampOf(path);
    if (stamp === last) return settings;
    try {
      settings = await load();
    } catch (error) {
      report(`The prior stays as it was. ${causeOf(error)}`);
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

export async function openStation(call: StationCall, listeners: Listeners): Promise<Station> {
  const { options, output } = call;
  if (output === undefined) throw wrongCall('--output is missing. Name the files to write, such as "out/{date}.nc".');
  const { needsSpectra, encoder } = await profileOutput(call);
  if (needsSpectra) throw wrongCall("--plot spectra is for `braggwind winds`: a station keeps no spectra.");
  await readOptionsOf(options);
  const retrieval = await retrievalOf(call, listeners.report);
  const folder = folderOf(call.operands[0]);
  const pattern = new OutputPattern(resolve(output) + (output.endsWith("/") ? "/" : ""));
  if (pattern.root === folder)
    throw wrongCall(`--output ${output} lies among the radar's files. Give it a folder of its own.`);
  if (!pattern.separatesDays) warn("--output has no {date}, so its files will take ever longer to write.");

  const { average, step, from, to, siteName, latitude, longitude, altitude } = options;
  const schedule = new Schedule({ average, step, from, to });
  const identity = {
    folder,
    "--average": average,
    "--step": step,
    "--from": from,
    "--to": to,
    "--site-name": siteName,
    "--latitude": latitude,
    "--longitude": longitude,
    "--altitude": altitude,
  };
  // Several stations may write into one folder, but only a pattern with {site} can serve more than one of them.
  const name = createHash("sha256")
    .update(`${pattern.separatesSites ? folder : ""}\n${resolve(output)}`)
    .digest("hex")
    .slice(0, 8);
  return new Station(new Journal(join(pattern.root, `.braggwind-watch-${name}`)), {
    ...listeners,
    folder,
    excluded: isInside(folder, pattern.root) ? pattern.root : undefined,
    options,
    identity,
    schedule,
    timeout: options.timeout === undefined ? QUIET_STEPS * schedule.step : 60_000 * options.timeout,
    pattern,
    encoder,
    retrieval,
  });
}
