// netCDF files: finds whose layout one has, or says what it holds instead.
import { type BraggwindError, dataError } from "../../../errors.ts";
import type { NumericArray } from "../../../observation/model.ts";
import { clip } from "../../../schema.ts";
import { assembleDwells } from "../dataset/assemble.ts";
import { fieldColumn, scalarOf, siteIn } from "../dataset/cf.ts";
import { arraysIn, findPayload, payloadIn } from "../dataset/layout.ts";
import { Catalogue, type Dataset, textAttribute, type Variable } from "../dataset/model.ts";
import { withAngles, withVerticalAzimuth } from "../dataset/pointing.ts";
import type { Draft, Fields } from "../draft.ts";
import { refuseResult } from "../json.ts";
import type { ReadContext } from "../notes.ts";
import { TO_CFRADIAL } from "../other-kinds.ts";
import type { FileView } from "../reader.ts";
import { NO_DOPPLER, refusal } from "../refusal.ts";
import { streamOf } from "./arm/file.ts";
import { readArmProfiler } from "./arm/mod.ts";
import { withDataset } from "./hdf5.ts";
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

/** pandas fills a grid of all times and beams, with nothing where a beam was not used at that time. */
function isPadding({ time, azimuth, elevation, velocities, spectra }: Fields): boolean {
  const data = ((velocities ?? spectra) as NumericArray | undefined)?.data;
  return [time, azimuth, elevation].includes(undefined) && Boolean(data?.every(Number.isNaN));
}

function readOwnLayout(dataset: Dataset, context: ReadContext): Fields[] {
  const dwells = blocksOf(dataset).flatMap((block) => {
    const kind = payloadIn(block);
    if (!kind) return [];
    const arrays = arraysIn(block, kind, findPayload(block, kind) ?? block.require(kind), context);
    const fields = withAngles(arrays.fields, block, context.notes);
    const order = block.find("dwell_index");
    if (order) fields.set("index", fieldColumn(order, "number"));
    return assembleDwells({ ...arrays, fields }, context)
      .map(withVerticalAzimuth)
      .filter((dwell) => !isPadding(dwell));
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

/** By the names of their variables, since a file that xarray has saved again may have lost its attributes. */
function isArmProfiler(catalogue: Catalogue): boolean {
  const has = (...names: string[]): boolean => Boolean(catalogue.find(...names)?.shape.length);
  const isNamed = /\drwp/.test(streamOf(catalogue));
  return (
    has("spc_amp", "mdf", "vel0") || (has("mean_radial_velocity", "radial_velocity") && (isNamed || has("beam_flag")))
  );
}

function readDataset(dataset: Dataset, context: ReadContext): Draft {
  refuseResult(textAttribute(dataset, "format"));
  if (/^ODIM/i.test(textAttribute(dataset, "Conventions") ?? "") && dataset.variables.length === 0) {
    throw refusal(`a weather radar's ODIM_H5 file, whose layout is not read. ${TO_CFRADIAL}`);
  }
  const catalogue = new Catalogue(dataset.attributes, dataset.variables);
  if (isMst(catalogue)) return readMst(catalogue, context.budget);
  if (isArmProfiler(catalogue)) return readArmProfiler(catalogue, context);

  const isMarked = textAttribute(dataset, "format") === "braggwind-observation";
  const version = isMarked ? scalarOf(catalogue.find("version")) : undefined;
  if (version !== undefined && version !== 1) return { version };
  const own = readOwnLayout(dataset, context);
  if (own.length > 0) return { site: siteIn(catalogue), dwells: own, layout: "braggwind layout" };

  // CfRadial 2 and Vaisala keep each sweep in a group.
  const sweeps = [dataset, ...(dataset.groups ?? [])].flatMap(({ variables }) => {
    const velocity = findVelocity(variables, context);
    return velocity ? [{ velocity, variables }] : [];
  });
  if (sweeps.length === 0 && context.velocityField !== undefined) {
    throw dataError(clip(context.velocityField), "is not a field of this file");
  }
  if (sweeps.length === 0) throw notDoppler(dataset, catalogue);
  const dwells = sweeps.flatMap(({ velocity, variables }) =>
    readRays(velocity, variables, catalogue.with(variables), context),
  );
  return { site: siteIn(catalogue), dwells, layout: "rays of radial velocity" };
}

export function readNetcdf({ bytes }: FileView, context: ReadContext): Promise<Draft> {
  return withDataset(bytes, context.limits, (dataset) => readDataset(dataset, context));
}
