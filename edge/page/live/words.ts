// Times and states as the display shows them.
import { create } from "../dom.ts";
import type { LiveStatus, StationState } from "./status.ts";

function describeSeconds(seconds: number): string {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}

export function describeTime(time: string): string {
  return `${time.slice(0, 19).replace("T", " ")} UTC`;
}

/** `since` is the seconds that have passed since the station gave its status. */
export function describeAge({ newestData, age }: LiveStatus, since: number): string {
  return newestData
    ? `Newest data: ${describeTime(newestData)}, ${describeSeconds(Number(age) + since)} old`
    : "No data yet.";
}

const LABELS = { ok: "OK", warning: "Warning", alarm: "Alarm", unknown: "No contact" };

export function badgeOf(state: StationState | "unknown"): HTMLElement {
  return create("strong", { className: `badge ${state}` }, LABELS[state]);
}

export function reasonItems({ reasons }: LiveStatus): HTMLElement[] {
  return reasons.map(({ state, message }) => create("li", { className: state }, message));
}
