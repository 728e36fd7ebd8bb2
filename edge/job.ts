// The work of one request, from the bytes of its body to the bytes of its reply.

import {
  COMPARISON_OPTIONS,
  COMPARISON_WRITE_OPTIONS,
  FileSet,
  HEALTH_OPTIONS,
  HEALTH_WRITE_OPTIONS,
  MOMENT_OPTIONS,
  MOMENT_WRITE_OPTIONS,
  PROFILE_WRITE_OPTIONS,
  pickOptions,
  READ_OPTIONS,
  REFERENCE_OPTIONS,
  sizeInWords,
  WIND_OPTIONS,
  windSettings,
} from "../src/internal.ts";
import {
  assessHealth,
  BraggwindError,
  estimateMoments,
  explainWinds,
  type Limits,
  momentsDocument,
  type Observation,
  profilesDocument,
  readProfiles,
  readReference,
  readStation,
  retrieveWinds,
  type Station,
  writeComparison,
  writeHealth,
  writeMoments,
  writeProfiles,
} from "../src/mod.ts";
import { filesOf, type UploadedFile } from "./files.ts";
import { type EndpointLimits, readLimitsOf } from "./limits.ts";
import { DEFAULT_ACTION, type OperationName, type Query } from "./operations.ts";
import { faultOf, refuse } from "./problem.ts";
import { checkDesignWork, checkMomentWork, checkWindWork } from "./work.ts";

/** Plain data, so that it can be handed to another thread. */
export interface Job {
  readonly operation: OperationName;
  readonly options: Query;
  readonly body: Uint8Array<ArrayBuffer>;
  readonly contentType: string;
  readonly limits: EndpointLimits;
  /** The server's own, for a request that sends none. */
  readonly station?: Station;
}

/** A reply's body, and what the readers skipped, left out or could not know. */
export interface Answer {
  readonly body: Uint8Array<ArrayBuffer>;
  readonly warnings: readonly string[];
}

type Reply = Promise<Uint8Array<ArrayBuffer>>;

const LINE_FEED = 10;

function inputOf(files: readonly UploadedFile[]): (Uint8Array | { name: string; bytes: Uint8Array })[] {
  return files.map(({ name, bytes }) => (name === undefined ? bytes : { name, bytes }));
}

/** A bad file is skipped if others are sound. A limit is the whole request's. */
async function gather(
  files: readonly UploadedFile[],
  options: Query,
  limits: Partial<Limits>,
  warnings: string[],
): Promise<Observation> {
  const named = files.map(({ name = "", bytes }) => ({ name, bytes }));
  const set = await FileSet.open(named, { ...pickOptions(READ_OPTIONS, options), limits });
  for (let index = 0; index < set.length; index++) {
    const reading = await set.read(index);
    if (reading instanceof BraggwindError && reading.code === "limit-exceeded") throw reading;
  }
  const gathered = await set.gather();
  if (!gathered.observation) throw gathered.skipped[0].error;
  warnings.push(...gathered.skipped.map(({ error }) => error.message), ...gathered.warnings);
  return gathered.observation;
}

/** A request's files by their fields, and its options over those of its station. Nothing in that is opened or run. */
async function unpack(
  job: Job,
  fields: readonly string[],
  warnings: string[],
): Promise<{ files: UploadedFile[][]; options: Query; station?: Station }> {
  const all = await filesOf(job.body, job.contentType, job.limits, [...fields, "station"]);
  const [sent, ...files] = ["station", ...fields].map((name) => all.filter(({ field }) => field === name));
  if (files[0].length === 0)
    throw refuse("invalid-request", 'file: is missing. Send it in the form field "file".', "file");
  if (sent.length > 1) throw refuse("invalid-request", `station: expected one file, found ${sent.length}.`, "station");
  const named = (error: BraggwindError): never => {
    throw refuse("invalid-request", `station: ${error.message}`, "station");
  };
  const station = sent.length > 0 ? await readStation(sent[0].bytes).catch(named) : job.station;
  for (const name of ["reader", "prior"].filter((name) => sent.length > 0 && station?.options[name] !== undefined))
    warnings.push(
      `The station's ${name} was not used: the endpoint opens no file and runs no code that a request names.`,
    );
  return { files, station, options: { ...station?.options, ...job.options } };
}

async function winds(given: Job, warnings: string[]): Reply {
  const {
    files: [radar, priors],
    station,
    ...rest
  } = await unpack(given, ["file", "prior"], warnings);
  const job = { ...given, ...rest };
  // With a prior, the two share the limit of values.
  const limits = { ...readLimitsOf(job.limits), values: job.limits.values / (priors.length > 0 ? 2 : 1) };
  const observation = await gather(radar, job.options, limits, warnings);
  const onWarning = (message: string): unknown => warnings.push(message);
  const prior = priors.length > 0 ? await readReference(inputOf(priors), { limits, onWarning }) : undefined;
  const options = pickOptions(WIND_OPTIONS, job.options);
  const writing = pickOptions(PROFILE_WRITE_OPTIONS, job.options);
  checkWindWork(observation.dwells, { ...windSettings(options), prior }, job.limits);
  const showsSpectra = (writing.format === "svg" || writing.format === "png") && writing.plot === "spectra";
  const explained = showsSpectra ? await explainWinds(observation, { ...options, prior, station }) : undefined;
  const profiles =
    explained?.map(({ profile }) => profile) ?? (await retrieveWinds(observation, { ...options, prior, station }));
  const corrections = { ...pickOptions(READ_OPTIONS, job.options), prior: priors[0] && (priors[0].name ?? "unnamed") };
  const origin = { corrections, inputs: radar.flatMap(({ name }) => name ?? []) };
  return writeProfiles(profilesDocument(profiles, observation.site, { ...options, station }, origin), {
    ...writing,
    explained,
  });
}

async function moments(job: Job, warnings: string[]): Reply {
  const { files, options } = await unpack(job, ["file"], warnings);
  const observation = await gather(files[0], options, readLimitsOf(job.limits), warnings);
  checkMomentWork(observation.dwells, job.limits);
  const dwells = await estimateMoments(observation, pickOptions(MOMENT_OPTIONS, options));
  return writeMoments(momentsDocument(dwells, observation.site), pickOptions(MOMENT_WRITE_OPTIONS, options));
}

async function health(job: Job, warnings: string[]): Reply {
  const { files, options, station } = await unpack(job, ["file"], warnings);
  const observation = await gather(files[0], options, readLimitsOf(job.limits), warnings);
  const judging = pickOptions(HEALTH_OPTIONS, options);
  checkWindWork(observation.dwells, judging, job.limits);
  return writeHealth(
    await assessHealth(observation, { ...judging, station }),
    pickOptions(HEALTH_WRITE_OPTIONS, options),
  );
}

async function compare({ body, contentType, options, limits }: Job, warnings: string[]): Reply {
  const fields = ["file", "reference"];
  const files = await filesOf(body, contentType, limits, fields);
  const [profiles, references] = fields.map((name) => {
    const own = files.filter(({ field }) => field === name);
    if (own.length > 0) return inputOf(own);
    const advice = 'Send a form, with the profiles in the field "file" and the other winds in "reference".';
    throw refuse("invalid-request", `${name}: is missing. ${advice}`, name);
  });
  // The two sides share the limit of values.
  const reading = { limits: { ...readLimitsOf(limits), values: limits.values / 2 } };
  const comparison = (await import("../src/products/comparison/compare.ts")).compare(
    await readProfiles(profiles, reading),
    await readReference(references, {
      ...pickOptions(REFERENCE_OPTIONS, options),
      ...reading,
      onWarning: (message) => warnings.push(message),
    }),
    pickOptions(COMPARISON_OPTIONS, options),
    limits.projections,
  );
  return writeComparison(comparison, pickOptions(COMPARISON_WRITE_OPTIONS, options));
}

async function design({ body, contentType, options: { action = DEFAULT_ACTION, ...options }, limits }: Job): Reply {
  const { DESIGN_ACTIONS, runDesign } = await import("../src/design/run.ts");
  if (!DESIGN_ACTIONS[action].needsLayout) {
    if (body.length > 0)
      throw refuse("invalid-request", `body: ${action} takes none; its options go in the query.`, "body");
    return runDesign(action, undefined, options);
  }
  const { readLayout } = await import("../src/design/read.ts");
  const { heightsOf } = await import("../src/design/validate.ts");
  const files = await filesOf(body, contentType, limits);
  if (files.length > 1) throw refuse("invalid-request", `file: expected one layout, found ${files.length}.`, "file");
  const [{ bytes }] = files;
  if (bytes.length > limits.layout) {
    throw refuse("limit-exceeded", `file: a layout may have at most ${sizeInWords(limits.layout)}.`, "file");
  }
  const layout = readLayout(bytes);
  checkDesignWork(layout.links.length * heightsOf(layout).length, limits);
  return runDesign(action, layout, options);
}

/** `curl -d @file` sends a form's type, and silently drops the file's line ends. */
function seemsStripped({ contentType, body }: Job): boolean {
  return contentType === "application/x-www-form-urlencoded" && !body.includes(LINE_FEED);
}

export async function runJob(job: Job): Promise<Answer> {
  const warnings: string[] = [];
  try {
    return { body: await { winds, moments, health, compare, design }[job.operation](job, warnings), warnings };
  } catch (error) {
    const { code, detail, field } = faultOf(error);
    const isUnreadable = field === "file" && (code === "invalid-data" || code === "unsupported-format");
    if (!isUnreadable || !seemsStripped(job)) throw error;
    const advice = "With curl, send a file by --data-binary @FILE, since -d alters it.";
    throw new BraggwindError(code, `${detail} ${advice}`, { field, cause: error });
  }
}
