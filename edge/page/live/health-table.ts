// Each beam's state, as a table. On a phone, each row is a block.
import { create } from "../dom.ts";
import type { LiveStatus } from "./status.ts";

type Beam = LiveStatus["beams"][number];

const COLUMNS: readonly [heading: string, textOf: (beam: Beam) => string | undefined][] = [
  ["Status", ({ status, isConfirmed }) => (isConfirmed ? status : `${status}?`)],
  ["Beam", ({ name }) => name.replace(/^the (beam at )?/, "").replace(" at the receiver", ", receiver")],
  ["Mode", ({ mode }) => mode ?? undefined],
  ["Gates with an echo (%)", ({ echoShare }) => (100 * echoShare).toFixed(0)],
  ["Usual reach (m)", ({ usualHeight }) => usualHeight?.toFixed(0)],
  ["Verdict", ({ verdict }) => verdict],
];

export function healthTable(beams: readonly Beam[]): HTMLTableElement {
  const columns = COLUMNS.filter(([, textOf]) => beams.some(textOf));
  const head = create("tr", {}, ...columns.map(([heading]) => create("th", { scope: "col" }, heading)));
  const rows = beams.map((beam) => {
    const cells = columns.map(([heading, textOf]) => {
      const className =
        heading !== "Status" ? "" : beam.status === "ok" ? "ok" : beam.isConfirmed ? "alarm" : "warning";
      const cell = create("td", { className }, textOf(beam) ?? "–");
      if (!/^(Status|Beam|Verdict)$/.test(heading)) cell.dataset.label = heading;
      return cell;
    });
    return create("tr", {}, ...cells);
  });
  return create("table", {}, create("thead", {}, head), create("tbody", {}, ...rows));
}
