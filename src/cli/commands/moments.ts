import { momentEncoder } from "../../formats/write/choose.ts";
import { MOMENT_FORMATS, type MomentWriteOptions } from "../../formats/write/options.ts";
import { momentsDocument } from "../../mod.ts";
import { MOMENT_OPTIONS, type MomentOptions } from "../../options/retrieval.ts";
import type { Command } from "../command.ts";
import { encoded } from "../encoded.ts";
import { chooseFormat, formatFlag } from "../format.ts";
import { ARCHIVE_OPTIONS, type ArchiveOptions, processFiles } from "../process.ts";
import { FILE_OPTIONS, type FileOptions } from "../readers.ts";
import { FILES } from "../sources.ts";

export const command: Command<MomentWriteOptions & ArchiveOptions & MomentOptions & FileOptions> = {
  description:
    "Estimates the noise, SNR, radial velocity and width in every gate of every dwell. " +
    "A FILE may be a folder, or - for standard input. A bad file is named and skipped, and the exit status is then 1.",
  operands: FILES,
  options: { format: formatFlag(MOMENT_FORMATS), ...ARCHIVE_OPTIONS, ...MOMENT_OPTIONS, ...FILE_OPTIONS },
  hasOutput: true,
  examples: ["braggwind simulate | braggwind moments -", "braggwind moments archive/ --output moments.csv.gz"],
  async run(call) {
    const format = chooseFormat(call, MOMENT_FORMATS);
    const outcome = await processFiles("moments", call);
    if (!outcome) return;
    await call.write(encoded(await momentEncoder(momentsDocument([], outcome.site), { format }), outcome.results));
  },
};
