import type { Schedule } from "../../observation/periods.ts";
import type { ExplainedProfile, WindProfile } from "../../profile/model.ts";
import type { ReferenceWinds } from "../../profile/reference.ts";
import { type Call, type Command, wrongCall } from "../command.ts";
import { encoded } from "../encoded.ts";
import { reportBadData } from "../messages.ts";
import { checkingPrior, readPrior } from "../prior.ts";
import { ARCHIVE_OPTIONS, type ArchiveOptions, processSites } from "../process.ts";
import { PROFILE_OPTIONS, type ProfileOptions, type ProfileOutput, profileOutputs } from "../profile-output.ts";
import { Remarks } from "../remarks.ts";
import { FILES, namesOf, type Source } from "../sources.ts";
import { isPattern, OutputPattern, siteLabel } from "../store/pattern.ts";
import { clockOf } from "../store/rule.ts";
import type { Outcome } from "../tasks.ts";

type Options = ProfileOptions & ArchiveOptions & { replace?: boolean };

interface SiteWinds extends Outcome<"winds"> {
  readonly explained?: readonly ExplainedProfile[];
}

async function windsOf(
  call: Call<Options>,
  prior: ReferenceWinds | undefined,
  needsSpectra: boolean,
  separatesSites: boolean,
): Promise<{ outcomes: SiteWinds[]; sources: Source[] }> {
  const retrieval = { ...call, options: { ...call.options, prior } };
  if (!needsSpectra) return processSites("winds", retrieval, separatesSites);
  const { outcomes, sources } = await processSites("explained", retrieval, separatesSites);
  const gathered = outcomes.map(({ results: [...explained], ...outcome }) => ({
    ...outcome,
    results: explained.map(({ profile }) => profile),
    explained,
  }));
  return { outcomes: gathered, sources };
}

/** Profiles in order of time, as the modes of each period, with its start on the clock. */
function* periodsOf(profiles: Iterable<WindProfile>, schedule: Schedule): Generator<[number, WindProfile[]]> {
  let period: [number, WindProfile[]] | undefined;
  for (const profile of profiles) {
    const clock = clockOf(profile, schedule);
    if (period && period[0] !== clock) yield period;
    if (period?.[0] !== clock) period = [clock, []];
    period[1].push(profile);
  }
  if (period) yield period;
}

function* shaped(periods: Iterable<[number, WindProfile[]]>, output: ProfileOutput): Generator<WindProfile> {
  for (const [, period] of periods) yield* output.shape(period);
}

/** Less any site whose files would replace another's. Some file systems do not tell capitals from small letters. */
function withOwnLabels(sites: readonly SiteWinds[]): readonly SiteWinds[] {
  if (sites.length < 2) return sites;
  const labels = sites.map(({ site }) => siteLabel(site).toLowerCase());
  return sites.filter(({ site }, i) => {
    if (labels.indexOf(labels[i]) === i) return true;
    const position = `${site.latitude}°N ${site.longitude}°E ${site.altitude} m`;
    reportBadData(`Two sites are both called ${siteLabel(site)}. Skipped the one at ${position}: process it apart.`);
    return false;
  });
}

export const command: Command<Options> = {
  description:
    "Retrieves wind profiles from IQ, spectra or radial velocities. A FILE may be a folder, or - for standard input. " +
    "Dwells are joined across files by time and mode. A bad file is named and skipped, and the exit status is then 1.",
  operands: FILES,
  options: {
    ...PROFILE_OPTIONS,
    ...ARCHIVE_OPTIONS,
    replace: {
      type: "boolean",
      summary: "Let the files of a pattern hold only this run's profiles; by default they are added to.",
    },
  },
  mainOptions: ["output", "format", "average", "heights", "field", "station"],
  hasOutput: true,
  takesOutputPattern: true,
  examples: [
    "braggwind simulate | braggwind winds -",
    "braggwind winds archive/ --average 60 --output winds.nc",
    "braggwind winds today/ --average 30 --step 5 --merge-modes --heights 100:3000:100",
    'braggwind winds network/ --output "out/{site}/{date}.nc"',
    "braggwind winds today/ --wmo-id 03501 --output winds.bufr",
    "braggwind winds dwells.nc --plot spectra --output spectra.svg",
  ],
  async run(call) {
    const outputs = await profileOutputs(call);
    const [first] = outputs;
    // The one file that a call names is simply written. Any other is added to.
    const isDirect = first.path === call.output && !isPattern(first.path);
    const patterns = isDirect ? [] : outputs.map(({ path = "" }) => new OutputPattern(path));
    const reference = await readPrior(call.options.prior, call);
    const [needsSpectra, separatesSites] = [
      outputs.some((output) => output.needsSpectra),
      !isDirect && patterns.every((pattern) => pattern.separatesSites),
    ];
    const { outcomes, sources } = await windsOf(call, reference, needsSpectra, separatesSites);
    const { wmoId, wigosId, prior, replace: replaces } = call.options;
    if (outcomes.length > 1 && (wmoId ?? wigosId) !== undefined) {
      throw wrongCall(
        `The files are from ${outcomes.length} sites, and a station's identifier names one. Process each apart.`,
      );
    }
    for (const { site, results, explained, inputs } of withOwnLabels(outcomes)) {
      const remarks = new Remarks(outcomes.length > 1 ? siteLabel(site) : undefined);
      const profiles = remarks.on(reference ? checkingPrior(results, reference, site) : results);
      const periods = periodsOf(profiles, first.schedule);
      if (isDirect) {
        const head = first.head(site, inputs ? [...inputs.values()].flat() : sources.flatMap(namesOf));
        await call.write(encoded(await first.encoder(head, explained), shaped(periods, first)));
        continue;
      }
      const { Batch } = await import("../store/batch.ts");
      const spared = sources.flatMap((source) => source.map(({ path }) => path)).concat(prior ?? []);
      const batches = patterns.map(
        (pattern, i) => new Batch(outputs[i], pattern, { site, replaces, explained, inputs: spared }),
      );
      for (const [clock, period] of periods) {
        for (const batch of batches)
          await batch.add(period, inputs ? (inputs.get(clock) ?? []) : sources.flatMap(namesOf));
      }
      for (const batch of batches) await batch.flush();
    }
  },
};
