// Each beam's state, as a table.
import { create } from "../dom.ts";
import type { LiveStatus } from "./status.ts";

type Beam = LiveStatus["beams"][number];

const COLUMNS: readonly [heading: string, textOf: (beam: Beam) => string | undefined][] = [
  ["Status", ({ status }) => status],
  ["Mode", ({ mode }) => mode ?? undefined],
  ["Azimuth (°)", ({ azimuth }) => azimuth.toFixed(0)],
  ["Elevation (°)", ({ elevation }) => elevation.toFixed(0)],
  ["Gates with an echo (%)", ({ echoShare }) => (100 * echoShare).toFixed(0)],
  ["Usual reach (m)", ({ usualHeight }) => usualHeight?.toFixed(0)],
  ["Verdict", ({ verdict }) => verdict],
];

export function healthTable(beams: readonly Beam[]): HTMLTableElement {
  const head = create("tr", {}, ...COLUMNS.map(([heading]) => create("th", { scope: "col" }, heading)));
  const rows = beams.map((beam) => {
    const cells = COLUMNS.map(([heading, textOf]) => {
      const className = heading !== "Status" ? "" : beam.status === "ok" ? "good" : "bad";
      return create("td", { className }, textOf(beam) ?? "–");
    });
    return create("tr", {}, ...cells);
  });
  return create("table", {}, create("thead", {}, head), create("tbody", {}, ...rows));
}
