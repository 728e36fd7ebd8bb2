// `braggwind health`: each beam's state, in all and through time.

import { HEALTH_FORMATS, HEALTH_WRITE_OPTIONS, type HealthWriteOptions } from "../../formats/write/report-options.ts";
import { writeHealth } from "../../mod.ts";
import { pickOptions } from "../../options/definition.ts";
import { HealthMonitor, withBeams } from "../../products/health/monitor.ts";
import { HEALTH_OPTIONS, type HealthOptions } from "../../products/health/options.ts";
import type { Command } from "../command.ts";
import { chooseFormat, formatFlag } from "../format.ts";
import { ARCHIVE_OPTIONS, type ArchiveOptions, processFiles } from "../process.ts";
import { FILE_OPTIONS, type FileOptions } from "../readers.ts";
import { FILES } from "../sources.ts";

export const command: Command<HealthWriteOptions & ArchiveOptions & HealthOptions & FileOptions> = {
  description:
    "Judges each beam of a Doppler radar over all heights and through time, and names any that is dead, noisy, " +
    "stuck, mispointed or reversed. A FILE may be a folder, or - for standard input. " +
    "A faulty beam is a result, so the exit status stays 0.",
  operands: FILES,
  options: {
    ...HEALTH_WRITE_OPTIONS,
    format: formatFlag(HEALTH_FORMATS),
    ...ARCHIVE_OPTIONS,
    ...HEALTH_OPTIONS,
    ...FILE_OPTIONS,
  },
  hasOutput: true,
  examples: ["braggwind simulate --fault stuck | braggwind health -", "braggwind health archive/ --output health.svg"],
  async run(call) {
    const format = chooseFormat(call, HEALTH_FORMATS);
    const outcome = await processFiles("periods", call);
    if (!outcome) return;
    const monitor = new HealthMonitor();
    for (const period of outcome.results) monitor.add(period);
    const options = { ...pickOptions(HEALTH_WRITE_OPTIONS, call.options), format };
    await call.write(await writeHealth(withBeams(monitor.report(outcome.site)), options));
  },
};
