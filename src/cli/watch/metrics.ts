// The stations' status in the text format of Prometheus.
import { type LiveStatus, REASON_KINDS, STATES } from "../../../edge/page/live/status.ts";

type Sample = readonly [value: number | null, labels?: Readonly<Record<string, string>>];

/** Each is a gauge. */
const METRICS: readonly (readonly [name: string, help: string, samplesOf: (status: LiveStatus) => Sample[]])[] = [
  ["state", "0 for ok, 1 for a warning and 2 for an alarm.", ({ state }) => [[STATES.indexOf(state)]]],
  [
    "reason",
    "The state that each kind of trouble gives: 0, 1 or 2.",
    ({ reasons }) =>
      REASON_KINDS.map((kind) => [
        STATES.indexOf(reasons.find((reason) => reason.kind === kind)?.state ?? "ok"),
        { kind },
      ]),
  ],
  ["data_age_seconds", "Time since the end of the newest dwell.", ({ age }) => [[age]]],
  ["data_timeout_seconds", "The age at which the radar is taken to have stopped.", ({ timeout }) => [[timeout]]],
  ["reach_meters", "Height of the highest echo in the newest period.", ({ reach }) => [[reach]]],
  ["usual_reach_meters", "The median of that height over the last day.", ({ usualReach }) => [[usualReach]]],
  [
    "beam_ok",
    "1 for a beam without a fault, and otherwise 0.",
    ({ beams }) => beams.map(({ name, mode, status }) => [Number(status === "ok"), { beam: name, mode: mode ?? "" }]),
  ],
  ["problems", "Files, periods and outputs that have a problem.", ({ problems }) => [[problems.length]]],
];

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

export function metricsOf(statuses: readonly LiveStatus[]): string {
  const families = METRICS.map(([short, help, samplesOf]) => {
    const name = `braggwind_${short}`;
    // The rays of a scan may share a name, and a series may come only once.
    const series = new Map<string, number>();
    for (const status of statuses) {
      for (const [value, labels] of samplesOf(status)) {
        const all = Object.entries({ station: status.name ?? status.site.name ?? "", ...labels });
        const key = `${name}{${all.map(([label, text]) => `${label}=${quoted(text)}`).join()}}`;
        if (value !== null) series.set(key, Math.min(value, series.get(key) ?? value));
      }
    }
    return [`# HELP ${name} ${help}`, `# TYPE ${name} gauge`, ...Array.from(series, (sample) => sample.join(" "))];
  });
  return `${families.flat().join("\n")}\n`;
}
