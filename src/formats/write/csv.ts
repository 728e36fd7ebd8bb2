// CSV with one row a level or gate. Columns have the JSON's names, and a missing value is an empty cell.
import type { FlatPlace, GeodeticPlace, Place } from "../../observation/model.ts";
import type { DwellMoments, WindProfile } from "../../profile/model.ts";
import { type Encoder, textEncoder } from "./encoder.ts";
import { GATE_NAMES, type LevelQuantity, quantitiesOf } from "./quantities.ts";
import { csvText } from "./text.ts";

/** The kernels work in single precision, so further digits would tell nothing. */
const DIGITS = 7;
const COORDINATES = ["east", "north", "up", "latitude", "longitude", "altitude"] as const;

export function cell(value: number | null): number | "" {
  return value === null ? "" : Number(value.toPrecision(DIGITS));
}

export function row(cells: readonly (string | number)[]): string {
  return `${cells.join(",")}\n`;
}

function levelRows(names: readonly LevelQuantity[]): Encoder<WindProfile> {
  const head = row(["start", "end", "mode", "height", ...names, "quality", "flags", "note"]);
  return textEncoder({ head }, ({ start, end, mode, levels, note }) => {
    const period = [start, end, mode ?? ""].map(csvText);
    const rows = levels.map((level) => {
      const numbers = names.map((name) => cell(level[name] ?? null));
      return row([
        ...period,
        cell(level.height),
        ...numbers,
        level.quality,
        level.flags.join(" "),
        csvText(note ?? ""),
      ]);
    });
    return rows.join("");
  });
}

/** The header waits for the first level, which shows what the technique gives. */
export function profilesCsv(): Encoder<WindProfile> {
  let encoder: Encoder<WindProfile> | undefined;
  return {
    add(profile) {
      if (profile.levels.length > 0) encoder ??= levelRows(quantitiesOf(profile.levels));
      return encoder?.add(profile) ?? "";
    },
    end: () => (encoder ?? levelRows(quantitiesOf([]))).end(),
  };
}

function placeColumns(end: string): string[] {
  return COORDINATES.map((name) => end + name[0].toUpperCase() + name.slice(1));
}

function placeCells(place: Place | undefined): (number | "")[] {
  return COORDINATES.map((name) => (place as Partial<FlatPlace & GeodeticPlace> | undefined)?.[name] ?? "");
}

export function momentsCsv(): Encoder<DwellMoments> {
  const linkColumns = ["beamOrigin", ...placeColumns("transmitter"), ...placeColumns("receiver")];
  const head = row(["time", "mode", "azimuth", "elevation", ...GATE_NAMES, "flags", ...linkColumns]);
  return textEncoder({ head }, (dwell) => {
    const beam = [csvText(dwell.time), csvText(dwell.mode ?? ""), dwell.azimuth, dwell.elevation].join(",");
    const link = [dwell.beamOrigin ?? "", ...placeCells(dwell.transmitter), ...placeCells(dwell.receiver)].join(",");
    const rows = dwell.gates.map((gate) =>
      row([beam, ...GATE_NAMES.map((name) => cell(gate[name])), gate.flags.join(" "), link]),
    );
    return rows.join("");
  });
}
