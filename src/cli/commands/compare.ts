// `braggwind compare`: stored profiles against sondes, a model or another profiler.
import { REFERENCE_OPTIONS, type ReferenceOptions } from "../../formats/reference/options.ts";
import {
  COMPARISON_FORMATS,
  COMPARISON_WRITE_OPTIONS,
  type ComparisonWriteOptions,
} from "../../formats/write/report-options.ts";
import { compareWinds, readReference, writeComparison } from "../../mod.ts";
import { pickOptions } from "../../options/definition.ts";
import { COMPARISON_OPTIONS, type ComparisonOptions } from "../../products/comparison/options.ts";
import { type Command, wrongCall } from "../command.ts";
import { chooseFormat, formatFlag } from "../format.ts";
import { STANDARD_INPUT } from "../input.ts";
import { warn } from "../messages.ts";
import { namedFiles, profilesToLookAt } from "../stored.ts";

export const command: Command<ComparisonOptions & ComparisonWriteOptions & ReferenceOptions> = {
  description:
    "Compares wind profiles with reference winds, matched in time and height. PROFILES are results of " +
    "`braggwind winds` in JSON or netCDF. It gives the bias and the rms difference, says whether the stated errors " +
    "were honest, and fits the azimuth offset that aligns the antenna. A file may be a folder, or - for standard input.",
  operands: { name: "PROFILES", least: 1, most: Number.POSITIVE_INFINITY },
  fileLists: {
    reference: "Radiosondes (ARM, Wyoming, IGRA 2), CF netCDF, CSV, a NOAA PSL file or braggwind's own profiles.",
  },
  options: {
    ...COMPARISON_OPTIONS,
    ...REFERENCE_OPTIONS,
    ...COMPARISON_WRITE_OPTIONS,
    format: formatFlag(COMPARISON_FORMATS),
  },
  hasOutput: true,
  examples: [
    "braggwind compare march.nc --reference sondes/",
    "braggwind winds today.15w -f json | braggwind compare - --reference today.15w --output check.svg",
  ],
  async run(call) {
    const { operands, options, output } = call;
    const { reference = [] } = call.fileLists;
    if (reference.length === 0) throw wrongCall("--reference is missing. Name the files of winds to compare with.");
    if (operands.includes(STANDARD_INPUT) && reference.includes(STANDARD_INPUT)) {
      throw wrongCall("Standard input (-) can be read only once.");
    }
    const format = chooseFormat(call, COMPARISON_FORMATS);
    const profiles = await namedFiles(operands, output);
    const references = await namedFiles(reference, output);
    if (!profiles || !references) return;
    const comparison = await compareWinds(
      await profilesToLookAt(profiles),
      await readReference(references, { ...pickOptions(REFERENCE_OPTIONS, options), onWarning: warn }),
      pickOptions(COMPARISON_OPTIONS, options),
    );
    await call.write(await writeComparison(comparison, { ...pickOptions(COMPARISON_WRITE_OPTIONS, options), format }));
  },
};
