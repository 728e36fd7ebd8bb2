// The rolling display of `braggwind watch`. It asks for the station's status, and for the winds when they have changed.

import type { ProfilesDocument } from "../../../src/internal.ts";
import type { PlotOptions } from "../../../src/plot/internal.ts";
import { plotWinds } from "../../../src/plot/internal.ts";
import { button, byId, create, press } from "../dom.ts";
import { FigureView } from "../figure-view.ts";
import { healthTable } from "./health-table.ts";
import type { LiveStatus } from "./status.ts";

/** Milliseconds between requests for the status, and the most that one may take. */
const INTERVAL = 1000;
const TIMEOUT = 30_000;

const LAYERS: Readonly<Record<string, PlotOptions>> = {
  Wind: { field: "speed", barbs: true },
  "Vertical motion": { field: "w" },
  SNR: { field: "snr" },
  "Spectral width": { field: "width" },
};

const element = (id: string): HTMLElement => byId(id, HTMLElement);
const day = new FigureView(element("day"));
const newest = new FigureView(element("profile"));
let layer = LAYERS.Wind;
let winds: ProfilesDocument | undefined;
let shown: LiveStatus | undefined;

/** A station's token is given after the address, as #token=…, which a browser never sends or logs by itself. */
async function fetchJson<Reply>(path: string): Promise<Reply> {
  const token = /^#token=(.+)/.exec(location.hash)?.[1];
  const headers: HeadersInit = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(path, { headers, signal: AbortSignal.timeout(TIMEOUT) }).catch(() => undefined);
  if (response?.ok) return response.json();
  if (response?.status === 401) throw new Error("This station needs its token. Add #token=… to the address.");
  throw new Error("The station does not answer, so what is shown may be out of date.");
}

function drawWinds(): void {
  const { profiles = [], site } = winds ?? {};
  element("figures").hidden = profiles.length === 0;
  if (profiles.length === 0) return;
  const plotTime = profiles[profiles.length - 1].end;
  day.show((style) => plotWinds(profiles, { ...style, ...layer, site, title: "The last day" }));
  newest.show((style) => plotWinds(profiles, { ...style, plotTime, site, title: "The newest profile" }));
}

function describeSeconds(seconds: number): string {
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}

function describeTime(time: string): string {
  return `${time.slice(0, 19).replace("T", " ")} UTC`;
}

function showAge({ newestData, age, timeout }: LiveStatus): void {
  const span = `${describeSeconds(Math.abs(age ?? 0))} ${Number(age) < 0 ? "ahead of the station's clock" : "old"}`;
  const isOverdue = Math.abs(age ?? 0) > timeout;
  element("age").className = isOverdue ? "bad" : "";
  element("age").textContent = newestData
    ? `Newest data: ${describeTime(newestData)}, ${span}`
    : "Waiting for the radar's first file.";
}

function showHealth({ beams, problems }: LiveStatus): void {
  const faulty = beams.filter(({ status }) => status !== "ok").length;
  const summary = faulty > 0 ? `${faulty} of ${beams.length} beams faulty` : "No faulty beam found";
  element("summary").textContent = beams.length > 0 ? summary : "";
  element("summary").className = faulty > 0 ? "bad" : "good";
  element("health-card").hidden = beams.length === 0;
  element("health").replaceChildren(healthTable(beams));
  element("problems-card").hidden = problems.length === 0;
  element("problems").replaceChildren(
    ...problems.map(({ time, message }) => create("li", {}, `${describeTime(time)}: ${message}`)),
  );
}

async function refresh(): Promise<void> {
  const status = await fetchJson<LiveStatus>("v1/status");
  document.title = status.site.name ? `${status.site.name}: live winds` : "Live winds";
  element("name").textContent = document.title;
  showAge(status);
  // Only on a change, so that selected text stays selected.
  if (JSON.stringify([status.beams, status.problems]) !== JSON.stringify([shown?.beams, shown?.problems]))
    showHealth(status);
  if (status.revision !== shown?.revision) {
    winds = await fetchJson<ProfilesDocument>("v1/latest?hours=24");
    drawWinds();
  }
  shown = status;
}

async function poll(): Promise<void> {
  const problem = await refresh().then(
    () => "",
    (error: Error) => error.message,
  );
  if (element("problem").textContent !== problem) element("problem").textContent = problem;
  element("problem").hidden = problem === "";
  setTimeout(poll, INTERVAL);
}

for (const [name, options] of Object.entries(LAYERS)) {
  const control = button(name, () => {
    layer = options;
    press(element("layers"), control);
    drawWinds();
  });
  element("layers").append(control);
  control.setAttribute("aria-pressed", String(options === layer));
}
void poll();
