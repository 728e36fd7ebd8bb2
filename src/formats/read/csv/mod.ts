// Tables of radial velocities (a row for each gate) or of spectra (a row for each gate, or for each bin).
import type { Site } from "../../../observation/model.ts";
import { Budget, type Draft, lineError } from "../draft.ts";
import { joinSites } from "../join.ts";
import type { ReadSettings } from "../options.ts";
import { Gates } from "./gates.ts";
import { planOf } from "./plan.ts";
import { RowReader } from "./rows.ts";
import { openTable, type Row } from "./table.ts";

/** Columns that differ between the rows of one dwell. */
const PER_GATE = ["range", "height", "velocity", "snr", "width", "errors", "power", "bin", "dopplerFrequency"];
/** These give the site, unless they differ within a dwell: lidars list the position of each gate. */
const POSITION = ["latitude", "longitude", "altitude"] as const;

/** A dwell in the making, with the row that opened it. */
interface Started {
  readonly gates: Gates;
  readonly first: Row;
}

function siteOf(dwells: readonly Started[], reader: RowReader, ofGates: ReadonlySet<string>): Site {
  const position = POSITION.filter((name) => !ofGates.has(name));
  return dwells.reduce(
    (site: Site, { first }) => joinSites(site, reader.site(first, position), `line ${first.line}`),
    {},
  );
}

export function readCsv(text: string, settings: ReadSettings): Draft {
  const table = openTable(text, settings);
  const plan = planOf(table);
  const reader = new RowReader(table, plan, settings);
  const budget = new Budget(settings.limits);
  const position = POSITION.flatMap((name) => plan.columns.get(name) ?? []);
  const perDwell = [...plan.columns.values()].filter(
    (column) => !PER_GATE.includes(column.meaning) && !position.includes(column),
  );
  const started = new Map<string, Started>();
  const ofGates = new Set<string>();
  let dwell: Started | undefined;

  table.scan((row) => {
    const differs = ({ index }: { index: number }): boolean => row.cells[index] !== dwell?.first.cells[index];
    // Most rows repeat the dwell of the row before, whose fields need not be read again.
    if (!dwell || perDwell.some(differs)) {
      const header = reader.header(row);
      const key = JSON.stringify([header, reader.site(row, [])]);
      dwell = started.get(key) ?? { gates: new Gates(header, row.line, budget), first: row };
      started.set(key, dwell);
    }
    for (const { meaning } of position.filter(differs)) ofGates.add(meaning);
    reader.addTo(dwell.gates, row);
    return false;
  });
  if (started.size === 0) throw lineError(table.header.line, "the header has no rows of data under it");

  const { labelledBy } = plan;
  const names = reader.arrays.map(([, name]) => name);
  const dwells = Array.from(started.values(), ({ gates }) =>
    labelledBy ? gates.toSpectraDwell(labelledBy, settings.frequency) : gates.toVelocityDwell(names),
  );
  return {
    site: siteOf([...started.values()], reader, ofGates),
    dwells,
    layout: labelledBy ? "spectra" : "radial velocities",
  };
}
