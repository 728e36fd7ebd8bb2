// A draft's worth beside that of its monostatic twin: the reach in words, and a table by height.

import { isInReach } from "../../../src/design/internal.ts";
import type { Evaluation, LevelLimit, Limit } from "../../../src/design/mod.ts";
import { reachInWords } from "../../../src/plot/internal.ts";
import { byId, create } from "../dom.ts";
import type { Draft } from "./draft.ts";
import { tidy } from "./fields.ts";
import { sectionsOf } from "./radar-fields.ts";
import { warningInWords } from "./wording.ts";

const REMEDIES: Readonly<Record<Limit | "wide beam", string>> = {
  signal: "The echo is weak. More power, a larger antenna or a longer pulse helps.",
  geometry: "The links' directions are too alike, or the volume is out of sight. Move a receiver or a beam.",
  "wide beam": "The beam is so wide that its volume biases the wind. A larger antenna helps, or a higher frequency.",
  clutter:
    "The transmitted pulse or the ground's echo covers the air's. A shorter pulse or baseline, or a fence, helps.",
  gusts: "The wind's own changes rule. Only longer averaging helps much.",
  reflection: "Specular layers pull the beams toward the zenith. Tilt them further, or narrow them.",
  oscillator: "A receiver's frequency is uncertain. Lock it, or let it hear the direct signal.",
};

/** The library counts a wide volume as geometry, but it has another remedy. */
function limitOf({ limit, causes }: LevelLimit): keyof typeof REMEDIES {
  return causes && causes.wideVolume === Math.max(...Object.values(causes)) ? "wide beam" : limit;
}

interface Column {
  readonly title: string;
  text(evaluation: Evaluation, level: number): string;
}

const fixed = (value: number | null, decimals: number): string =>
  value?.toFixed(decimals).replace(/^-(?=[0.]+$)/, "") ?? "–";

const ERROR: Column = { title: "Error (m/s)", text: ({ levels }, level) => fixed(levels[level].horizontalError, 2) };
const FLUX: Column = {
  title: "Flux error (m²/s²)",
  text: ({ levels }, level) => fixed(levels[level].fluxError ?? null, 2),
};
const LIMIT: Column = { title: "Limited by", text: ({ limits }, level) => limitOf(limits[level]) };
const SNR: Column = {
  title: "Least SNR (dB)",
  text: ({ links }, level) => fixed(Math.min(...links.map(({ gates }) => gates[level].snr)), 0),
};
const REFLECTION: readonly Column[] = [
  {
    title: "Specular gain (dB)",
    text({ links }, level) {
      const gains = links.map(({ gates }) => gates[level].specularGain);
      return [...new Set([Math.min(...gains), Math.max(...gains)].map((gain) => fixed(gain, 0)))].join(" to ");
    },
  },
  {
    title: "Speed bias (%)",
    text({ limits }, level) {
      const { speedBias } = limits[level];
      return fixed(speedBias && 100 * speedBias, 1);
    },
  },
];

function tableOf(radars: readonly (readonly [string, Evaluation])[], columns: readonly Column[]): HTMLTableElement {
  const [[, first]] = radars;
  const head = create(
    "thead",
    {},
    create(
      "tr",
      {},
      create("th", { rowSpan: 2, scope: "col" }, "Height (m)"),
      ...radars.map(([name]) => create("th", { colSpan: columns.length, scope: "colgroup", className: "first" }, name)),
    ),
    create(
      "tr",
      {},
      ...radars.flatMap(() =>
        columns.map(({ title }, i) => create("th", { scope: "col", className: i ? "" : "first" }, title)),
      ),
    ),
  );
  const rows = first.levels.map(({ height }, level) => {
    const cells = radars.flatMap(([, radar]) => {
      const state = isInReach(radar.levels[level], radar.reach.target) ? "reached" : "unreached";
      return columns.map(({ text }, i) =>
        create("td", { className: i ? state : `${state} first` }, text(radar, level)),
      );
    });
    return create("tr", {}, create("th", { scope: "row" }, height.toFixed(0)), ...cells);
  });
  return create("table", {}, head, create("tbody", {}, ...rows));
}

export function showReach(draft: Draft): void {
  const { project, evaluation, twin } = draft;
  byId("verdict", HTMLElement).textContent = `${reachInWords(evaluation.reach)}.`;
  byId("twin-verdict", HTMLElement).textContent = twin
    ? `Monostatic twin: ${reachInWords(twin.reach).replace("Under", "under")}.`
    : "These parts make no monostatic twin.";

  const choice = project.layout.sampling?.pulsePeriod === undefined ? ", which gives the best reach" : "";
  byId("pulse-period", HTMLElement).textContent =
    `A pulse leaves every ${tidy(evaluation.radar.pulsePeriod * 1e6, 3)} µs${choice}.`;

  const sections = sectionsOf(draft);
  const warnings = evaluation.warnings.map((warning) => create("li", {}, warningInWords(warning, draft, sections)));
  byId("warnings", HTMLElement).replaceChildren(...warnings);

  const radars: [string, Evaluation][] = [["This radar", evaluation]];
  if (twin) radars.push(["Monostatic twin", twin]);
  const columns = [ERROR, LIMIT, SNR, FLUX, ...(project.layout.atmosphere?.specular ? REFLECTION : [])];
  byId("levels", HTMLElement).replaceChildren(tableOf(radars, columns));
  const limits = new Set(radars.flatMap(([, radar]) => radar.limits.map(limitOf)));
  byId("remedies", HTMLElement).replaceChildren(
    ...[...limits].map((limit) => create("li", {}, create("strong", {}, `${limit}: `), REMEDIES[limit])),
  );
}
