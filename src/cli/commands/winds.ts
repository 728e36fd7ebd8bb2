import type { Site } from "../../observation/model.ts";
import type { ExplainedProfile, WindProfile } from "../../profile/model.ts";
import type { ReferenceWinds } from "../../profile/reference.ts";
import { type Call, type Command, wrongCall } from "../command.ts";
import { encoded } from "../encoded.ts";
import { reportBadData } from "../messages.ts";
import { isPattern, OutputPattern, siteLabel } from "../output-pattern.ts";
import { checkingPrior, readPrior } from "../prior.ts";
import { ARCHIVE_OPTIONS, type ArchiveOptions, processSites } from "../process.ts";
import { PROFILE_OPTIONS, type ProfileOptions, profileOutput } from "../profile-output.ts";
import { Remarks } from "../remarks.ts";
import { FILES } from "../sources.ts";

type Options = ProfileOptions & ArchiveOptions;

interface SiteWinds {
  readonly site: Site;
  readonly results: Iterable<WindProfile>;
  readonly explained?: readonly ExplainedProfile[];
}

async function windsOf(
  call: Call<Options>,
  prior: ReferenceWinds | undefined,
  needsSpectra: boolean,
  separatesSites: boolean,
): Promise<{ outcomes: SiteWinds[]; inputs: string[] }> {
  const retrieval = { ...call, options: { ...call.options, prior } };
  if (!needsSpectra) return processSites("winds", retrieval, separatesSites);
  const { outcomes, inputs } = await processSites("explained", retrieval, separatesSites);
  const gathered = outcomes.map(({ site, results: [...explained] }) => ({
    site,
    results: explained.map(({ profile }) => profile),
    explained,
  }));
  return { outcomes: gathered, inputs };
}

/** Less any site whose files would replace another's. Some file systems do not tell capitals from small letters. */
function withOwnLabels(sites: readonly SiteWinds[]): SiteWinds[] {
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
  options: { ...PROFILE_OPTIONS, ...ARCHIVE_OPTIONS },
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
    const { needsSpectra, encoder } = await profileOutput(call);
    const pattern = isPattern(call.output) ? new OutputPattern(call.output) : undefined;
    const reference = await readPrior(call.options.prior, call);
    const { outcomes, inputs } = await windsOf(call, reference, needsSpectra, pattern?.separatesSites ?? false);
    const { wmoId, wigosId, prior } = call.options;
    if (outcomes.length > 1 && (wmoId ?? wigosId) !== undefined) {
      throw wrongCall(
        `The files are from ${outcomes.length} sites, and a station's identifier names one. Process each apart.`,
      );
    }
    for (const { site, results, explained } of withOwnLabels(outcomes)) {
      const remarks = new Remarks(outcomes.length > 1 ? siteLabel(site) : undefined);
      const profiles = remarks.on(reference ? checkingPrior(results, reference, site) : results);
      if (pattern) {
        const encoderOf = (path: string): ReturnType<typeof encoder> =>
          encoder(
            site,
            explained?.filter(({ profile }) => pattern.pathOf(site, profile) === path),
          );
        await pattern.write(site, profiles, encoderOf, inputs.concat(prior ?? []));
      } else {
        await call.write(encoded(await encoder(site, explained), profiles));
      }
    }
  },
};
