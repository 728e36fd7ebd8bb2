// Measures braggwind beside its peers, and prints the table of docs/speed.md.
// npm run bench -- [PART...] [--turns N] [--overlap SHARE] [--no-deno]

import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { benchCores, benchImport, benchUpload } from "./latency.ts";
import { benchBacklog, benchStoredMonth } from "./long-series.ts";
import { benchMonth } from "./month.ts";
import { outputOf, pathOf, succeeds } from "./programs.ts";
import { benchRaw } from "./raw.ts";
import { benchReading } from "./reading.ts";
import { type Column, markdownTable, type Row } from "./report.ts";
import { benchReprocessing } from "./reprocessing.ts";
import { benchScaling } from "./scaling.ts";
import type { Setup } from "./setup.ts";
import { benchSolver } from "./solver.ts";
import { benchSpectra } from "./spectra.ts";
import { benchWinds } from "./winds.ts";

const PARTS: Readonly<Record<string, (setup: Setup) => Promise<Row[]>>> = {
  reading: benchReading,
  spectra: benchSpectra,
  winds: benchWinds,
  raw: benchRaw,
  solver: benchSolver,
  upload: benchUpload,
  import: benchImport,
  cores: benchCores,
  reprocessing: benchReprocessing,
  scaling: benchScaling,
  month: benchMonth,
  backlog: benchBacklog,
  stored: benchStoredMonth,
};
const DENO = pathOf("../node_modules/.bin/deno");

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    turns: { type: "string", default: "12" },
    overlap: { type: "string", default: "0.5" },
    "no-deno": { type: "boolean", default: false },
    json: { type: "boolean", default: false },
  },
});

async function measure(names: readonly string[]): Promise<Column> {
  const runtime = process.versions.deno ? `Deno ${process.versions.deno}` : `Node ${process.versions.node}`;
  const scratch = mkdtempSync(join(tmpdir(), "braggwind-bench-"));
  const rows: Row[] = [];
  try {
    for (const name of names) {
      console.error(`${runtime}: ${name}`);
      rows.push(...(await PARTS[name]({ scratch, turns: Number(values.turns), overlap: Number(values.overlap) })));
    }
  } finally {
    rmSync(scratch, { recursive: true });
  }
  return { runtime, rows };
}

function measureOnDeno(): Column[] {
  if (process.versions.deno || values["no-deno"]) return [];
  if (!succeeds([DENO, "--version"])) return [{ runtime: "Deno (skipped: not installed)", rows: [] }];
  console.error("Deno: the same");
  return [JSON.parse(outputOf([DENO, "run", "--allow-all", pathOf("main.ts"), "--json", ...process.argv.slice(2)]))];
}

if (positionals.some((name) => !Object.hasOwn(PARTS, name)) || !(Number(values.turns) >= 1)) {
  console.error(
    `Usage: npm run bench -- [${Object.keys(PARTS).join("|")}]... [--turns N] [--overlap SHARE] [--no-deno]`,
  );
  process.exit(2);
}
const column = await measure(positionals.length ? positionals : Object.keys(PARTS));
if (values.json) {
  console.log(JSON.stringify(column));
} else {
  const table = markdownTable([column, ...measureOnDeno()]);
  console.log(
    `Hardware: ${cpus().length} cores of ${cpus()[0].model}, ${process.platform} ${process.arch}.\n\n${table}`,
  );
}
