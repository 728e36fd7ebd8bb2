// A field against time and height, in whole pixels. Its size depends on the panel's, and not on the number of periods.
import { groups, median } from "d3-array";
import { degrees, radians } from "../geometry/vector.ts";
import type { WindProfile } from "../profile/model.ts";
import type { ColourScale } from "./colour-bar.ts";
import type { Field } from "./fields.ts";
import type { Panel } from "./panel.ts";
import { edgesOf, forEachRun } from "./raster.ts";
import { element, path } from "./svg.ts";
import type { TimeCell } from "./time-cells.ts";

/** Pixels. Periods or levels that are finer share a cell of this size. */
const FINEST = 2;
/** Metres of height for a profile that has a single level. */
const LONE_LEVEL = 100;

/** Pixels from the figure's left. */
export interface Column {
  readonly left: number;
  readonly width: number;
  readonly profiles: readonly WindProfile[];
}

export function heightEdgesOf({ levels }: WindProfile): number[] {
  return edgesOf(
    levels.map(({ height }) => height),
    LONE_LEVEL,
  );
}

export function columnsOf({ x, box, right }: Panel, cells: readonly TimeCell[]): Column[] {
  const inside = (left: number, width: number): number => Math.max(box.left, Math.min(left, right - width));
  if ((median(cells, ({ from, to }) => x(to) - x(from)) ?? 0) >= FINEST) {
    return cells.map(({ profile, from, to }) => {
      const width = Math.max(1, Math.round(x(to)) - Math.round(x(from)));
      return { left: inside(Math.round(x(from)), width), width, profiles: [profile] };
    });
  }
  const slots = cells.flatMap(({ profile, from, to }) => {
    const [first, last] = [from, to].map((time) => (x(time) - box.left) / FINEST);
    // A period takes the columns whose middles it covers, or else the one that holds its own middle.
    const count = Math.round(last) - Math.round(first);
    const start = count > 0 ? Math.round(first) : Math.floor((first + last) / 2);
    return Array.from({ length: count || 1 }, (_, i) => ({ profile, slot: start + i }));
  });
  return groups(slots, ({ slot }) => slot).map(([slot, members]) => ({
    left: inside(box.left + FINEST * slot, FINEST),
    width: FINEST,
    profiles: members.map(({ profile }) => profile),
  }));
}

/** Values as vectors that can be summed, and back: directions as unit vectors, and Cn² by its logarithm. */
interface Averaging {
  toVector(value: number): [number, number];
  fromMean(x: number, y: number): number;
}

function averagingOf({ scale }: Field, { axis }: ColourScale): Averaging {
  if (scale === "cyclic") {
    return {
      toVector: (direction) => [Math.sin(radians(direction)), Math.cos(radians(direction))],
      fromMean: (x, y) => (degrees(Math.atan2(x, y)) + 360) % 360,
    };
  }
  if (scale !== "logarithmic") return { toVector: (value) => [value, 0], fromMean: (x) => x };
  // A dissipation rate of zero has no logarithm, and takes the lowest colour.
  return { toVector: (value) => [Math.log10(value > 0 ? value : axis.domain[0]), 0], fromMean: (x) => 10 ** x };
}

/** The colour of each row of pixels in a column, from the panel's top down. */
function coloursOf(panel: Panel, column: Column, field: Field, scale: ColourScale): (string | undefined)[] {
  const rows = panel.box.height;
  const { toVector, fromMean } = averagingOf(field, scale);
  const [xs, ys, counts, doubts] = Array.from({ length: 4 }, () => new Float64Array(rows));
  for (const profile of column.profiles) {
    const { levels } = profile;
    const edges = heightEdgesOf(profile).map((height) => panel.y(height) - panel.box.top);
    levels.forEach((level, i) => {
      const value = field.valueOf(level, i, levels);
      if (value === null) return;
      const isFine = edges[i] - edges[i + 1] < FINEST && (edges[0] - edges[levels.length]) / levels.length < FINEST;
      const from = isFine ? FINEST * Math.floor((edges[i] + edges[i + 1]) / 2 / FINEST) : Math.round(edges[i + 1]);
      const to = isFine ? from + FINEST : Math.max(from + 1, Math.round(edges[i]));
      const [x, y] = toVector(value);
      const isTrusted = field.isTrusted(level);
      for (let row = Math.max(0, from); row < Math.min(rows, to); row++) {
        if (!isTrusted) doubts[row]++;
        else [xs[row], ys[row], counts[row]] = [xs[row] + x, ys[row] + y, counts[row] + 1];
      }
    });
  }
  return Array.from(counts, (count, row) => {
    if (count > 0) return scale.colourOf(fromMean(xs[row] / count, ys[row] / count));
    return doubts[row] > 0 ? panel.theme.suspect : undefined;
  });
}

/**
 * The panel's box must lie on whole pixels. Each cell is a stroke as wide as its column, placed from the end of the
 * last one of its colour, which takes half the characters of a rectangle.
 */
export function drawImage(panel: Panel, columns: readonly Column[], field: Field, scale: ColourScale): string {
  const pens = new Map<string, { stroke: string; width: number; data: string; x: number; y: number }>();
  for (const column of columns) {
    const { left, width } = column;
    const colours = coloursOf(panel, column, field, scale);
    forEachRun(
      colours.length,
      (row) => colours[row],
      (stroke, from, to) => {
        if (stroke === undefined) return;
        const pen = pens.get(stroke + width) ?? { stroke, width, data: "", x: 0, y: 0 };
        const [x, y] = [left + width / 2, panel.box.top + from];
        pen.data += `m${x - pen.x} ${y - pen.y}v${to - from}`.replace(" -", "-");
        [pen.x, pen.y] = [x, y + to - from];
        pens.set(stroke + width, pen);
      },
    );
  }
  const paths = [...pens.values()].map(({ stroke, width, data }) => path(data, { stroke, "stroke-width": width }));
  return element("g", { class: "image", fill: "none", "shape-rendering": "crispEdges" }, ...paths);
}
