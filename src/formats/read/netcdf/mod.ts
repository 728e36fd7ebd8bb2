// netCDF files: finds whose layout one has, or says what it holds instead.
import { type BraggwindError, fieldError } from "../../../errors.ts";
import { clip } from "../../../schema.ts";
import { assembleDwells } from "../dataset/assemble.ts";
import { fieldColumn, scalarOf, siteIn } from "../dataset/cf.ts";
import { arraysIn, payloadIn } from "../dataset/layout.ts";
import { Catalogue, type Dataset, textAttribute, type Variable } from "../dataset/model.ts";
import { NO_DOPPLER, refusal } from "../detect.ts";
import { Budget, type Draft, type Fields } from "../draft.ts";
import { refuseResult } from "../json.ts";
import type { ReadSettings } from "../options.ts";
import { openClassic } from "./classic.ts";
import { withHdf5 } from "./hdf5.ts";
import { isMst, readMst } from "./mst.ts";
import { findVelocity, readRays } from "./rays.ts";

const BLOCK_PREFIX = /^block\d+_/;

/** Dwells of different kinds or shapes are stored in blocks, each with its own prefix. */
function blocksOf({ attributes, variables }: Dataset): Catalogue[] {
  const blocks = new Map<string, Variable[]>();
  for (const variable of variables) {
    const [prefix = ""] = BLOCK_PREFIX.exec(variable.name) ?? [];
    if (!blocks.has(prefix)) blocks.set(prefix, []);
    blocks.get(prefix)?.push(variable);
  }
  const shared = new Catalogue(attributes, []);
  return Array.from(blocks, ([prefix, own]) => shared.with(own, prefix));
}

function readOwnLayout(dataset: Dataset, budget: Budget, { frequency }: ReadSettings): Fields[] {
  const dwells = blocksOf(dataset).flatMap((block) => {
    const kind = payloadIn(block);
    if (!kind) return [];
    const arrays = arraysIn(block, kind);
    const order = block.find("dwell_index");
    const fields = order ? new Map(arrays.fields).set("index", fieldColumn(order, "number")) : arrays.fields;
    return assembleDwells({ ...arrays, fields }, budget, frequency);
  });
  return dwells.every(({ index }) => index !== undefined)
    ? dwells.sort((a, b) => Number(a.index) - Number(b.index))
    : dwells;
}

function notDoppler({ attributes, variables }: Dataset, catalogue: Catalogue): BraggwindError {
  const about = ["datastream", "dod_version", "title", "source", "instrument"].map((name) => attributes.get(name));
  const hasWind = catalogue.find("u_wind", "eastward_wind", "wind_speed", "wspd", "u");
  if (/sonde/i.test(about.join()) || (hasWind && catalogue.find("pres", "pressure") && catalogue.find("dp", "rh"))) {
    return refusal(`a radiosonde or other weather record in netCDF: it holds no Doppler data. ${NO_DOPPLER}`);
  }
  if (hasWind) return refusal(`a netCDF file of finished winds: it holds no Doppler data. ${NO_DOPPLER}`);
  const names = clip(variables.map(({ name }) => name).join(", ")) || "none";
  return refusal(
    `a netCDF file with no Doppler data that can be found (its variables: ${names}). Expected a variable iq, spectra ` +
      "or velocities, or a field of radial velocity, which the velocity-field option can name.",
  );
}

function readDataset(dataset: Dataset, settings: ReadSettings): Draft {
  refuseResult(textAttribute(dataset, "format"));
  const budget = new Budget(settings.limits);
  const catalogue = new Catalogue(dataset.attributes, dataset.variables);
  if (isMst(catalogue)) return readMst(catalogue, budget);

  const isMarked = textAttribute(dataset, "format") === "braggwind-observation";
  const version = isMarked ? scalarOf(catalogue.find("version")) : undefined;
  if (version !== undefined && version !== 1) return { version };
  const own = readOwnLayout(dataset, budget, settings);
  if (own.length > 0) return { site: siteIn(catalogue), dwells: own, layout: "braggwind layout" };

  // CfRadial 2 and Vaisala keep each sweep in a group.
  const sweeps = [dataset, ...(dataset.groups ?? [])].flatMap(({ variables }) => {
    const velocity = findVelocity(variables, settings);
    return velocity ? [{ velocity, variables }] : [];
  });
  if (sweeps.length === 0 && settings.velocityField !== undefined) {
    throw fieldError("invalid-data", clip(settings.velocityField), "is not a field of this file");
  }
  if (sweeps.length === 0) throw notDoppler(dataset, catalogue);
  const dwells = sweeps.flatMap(({ velocity, variables }) =>
    readRays(velocity, variables, catalogue.with(variables), budget),
  );
  return { site: siteIn(catalogue), dwells, layout: "rays of radial velocity" };
}

export function readClassicNetcdf(bytes: Uint8Array, settings: ReadSettings): Draft {
  return readDataset(openClassic(bytes), settings);
}

export function readNetcdf4(bytes: Uint8Array, settings: ReadSettings): Promise<Draft> {
  return withHdf5(bytes, settings.limits, (dataset) => readDataset(dataset, settings));
}
