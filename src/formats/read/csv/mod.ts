// Tables of radial velocities (a row for each gate) or of spectra (a row for each gate, or for each bin).

import type { Site } from "../../../observation/model.ts";
import { isSameSite, joinSites } from "../../../observation/site.ts";
import { fromDecibels } from "../../../statistics.ts";
import { requireWavelength } from "../doppler-axis.ts";
import { type Draft, type Fields, lineError } from "../draft.ts";
import { GatePool, Gates } from "../gates.ts";
import { isPowerInDecibels } from "../meaning/scale.ts";
import { frequencySign, velocitySign } from "../meaning/sign.ts";
import { DOPPLER_COLUMNS } from "../meaning/vocabulary.ts";
import type { ReadContext, Statement } from "../notes.ts";
import type { OpenFile } from "../open-file.ts";
import { refuseOtherKinds } from "../other-kinds.ts";
import { KNOWN_FORMATS, refusal } from "../refusal.ts";
import { type Cursor, RowCache } from "./cursor.ts";
import { dopplerColumns } from "./doppler-columns.ts";
import { type Plan, planOf } from "./plan.ts";
import { refuseResults } from "./refusals.ts";
import { type RowReader, rowReader } from "./rows.ts";
import { openTable, type Table } from "./table.ts";

/** Columns that differ between the rows of one dwell. */
const PER_GATE = ["range", "height", "velocity", "snr", "width", "errors", "power", "bin", "dopplerFrequency"];
/** These give the site, unless they lead away from it within a dwell: lidars list the position of each gate. */
const POSITION = ["latitude", "longitude", "altitude"] as const;
/** Lines in which a table of results has its header. */
const RESULT_LINES = 4;
const BRAGG_COLUMN = /bragg[\W_]?(?:east|north|up)/i;

/** A dwell in the making, with the site on its first row. */
interface Started {
  readonly gates: Gates;
  readonly line: number;
  readonly site: Site;
}

function notATable(head: string): never {
  for (const line of head.split("\n", RESULT_LINES)) refuseResults(line.trim().split(/[,;\t ]+/));
  throw refusal(
    `text in no known format. Expected ${KNOWN_FORMATS}. A CSV file needs a header with columns such as time, azimuth, elevation, range and velocity.`,
  );
}

/** The one pass over the rows. */
function gather(table: Table, plan: Plan, reader: RowReader, pool: GatePool): { dwells: Gates[]; site: Site } {
  const perDwell = [...plan.columns.values()].filter(({ meaning }) => ![...PER_GATE, ...POSITION].includes(meaning));
  const position = POSITION.filter((name) => plan.columns.has(name));
  const started = new Map<string, Started>();
  const spellings = new RowCache<Started>(perDwell.map(({ index }) => index));
  const ofGates = new Set<string>();
  const open = (row: Cursor): Started => {
    const [header, site] = [reader.header(row), reader.site(row)];
    const key = JSON.stringify([header, site.name]);
    const dwell = started.get(key) ?? { gates: new Gates(header, row.line, pool), line: row.line, site };
    started.set(key, dwell);
    return dwell;
  };
  table.scan((row) => {
    const { gates, site } = spellings.get(row, open);
    for (const name of position) {
      const value = reader.number(row, name);
      if (value !== site[name] && !isSameSite(site, { [name]: value })) ofGates.add(name);
    }
    reader.addTo(gates, row);
    return false;
  });
  if (started.size === 0) throw lineError(table.header.line, "the header has no rows of data under it");
  let site: Site = {};
  for (const dwell of started.values()) {
    const own = Object.entries(dwell.site).filter(([name]) => !ofGates.has(name));
    if (own.length > 0) site = joinSites(site, Object.fromEntries(own), `line ${dwell.line}`);
  }
  return { dwells: [...started.values()].flatMap(({ gates }) => (gates.isEmpty ? [] : gates)), site };
}

function spectraDwells(dwells: readonly Gates[], table: Table, plan: Plan, context: ReadContext): Fields[] {
  const { columns, bins, labelledBy = "bin" } = plan;
  const [labelled, power] = [bins.length > 0 ? undefined : columns.get(labelledBy), bins[0] ?? columns.get("power")];
  const onSign = table.statementsOn(labelledBy, labelled);
  const sign = labelledBy === "bin" ? 1 : (labelledBy === "velocity" ? velocitySign : frequencySign)(onSign, context);
  const unit: Statement[] = power.unit ? [{ source: "the power's unit", text: power.unit, role: "value" }] : [];
  const toPower = isPowerInDecibels([...unit, ...table.statementsOn("power")], context) ? fromDecibels : undefined;
  const labels = bins.length > 0 ? bins.map(({ label }) => label) : undefined;
  return dwells.map((gates) => gates.toSpectraDwell({ labelledBy, sign, labels }, toPower, context.frequency));
}

/** A function from a dwell to the factor that makes its values m/s, positive away. They may be Doppler shifts. */
function velocityFactor(table: Table, { columns }: Plan, context: ReadContext): (dwell: Fields) => number {
  const shift = columns.has("velocity") ? undefined : columns.get("dopplerFrequency");
  const said = table.statementsOn("velocity", shift ?? columns.get("velocity"));
  const sign = shift
    ? frequencySign([...said, ...table.statementsOn(shift.meaning)], context)
    : velocitySign(said, context);
  return (dwell) => (shift ? (-sign / 2) * requireWavelength({ frequency: context.frequency, ...dwell }) : sign);
}

export async function readCsv(file: OpenFile, context: ReadContext): Promise<Draft> {
  refuseOtherKinds(file);
  const { content, start } = file;
  const detections =
    BRAGG_COLUMN.test(start.text) && (await import("./detections.ts")).readDetectionsCsv(content, context);
  if (detections) return detections;
  const table =
    openTable(content, DOPPLER_COLUMNS, context, (names) => dopplerColumns(names, context.velocityField)) ??
    notATable(start.text);
  const plan = planOf(table);
  const reader = rowReader(table, plan, context);
  const [arrays, width] = plan.labelledBy ? [1, plan.bins.length] : [reader.arrays.length, 1];
  const pool = new GatePool(context.budget, "line", arrays, width);
  const { dwells, site } = gather(table, plan, reader, pool);
  const { isGuessed } = table;
  if (plan.labelledBy)
    return { site, dwells: spectraDwells(dwells, table, plan, context), layout: "spectra", isGuessed };
  const factorOf = velocityFactor(table, plan, context);
  const [nyquistVelocity] = table.figures("nyquistVelocity");
  const dwellOf = (gates: Gates): Fields => gates.toVelocityDwell(reader.arrays, factorOf(gates.header));
  return {
    site,
    dwells: dwells.map((gates) => ({ nyquistVelocity, ...dwellOf(gates) })),
    layout: "radial velocities",
    isGuessed,
  };
}
