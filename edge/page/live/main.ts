// The rolling display of `braggwind watch`. It asks for the status, and for a station's winds when they have changed.
import type { ProfilesDocument } from "../../../src/mod.ts";
import { byId, create } from "../dom.ts";
import { healthTable } from "./health-table.ts";
import { stationCards } from "./network.ts";
import type { LiveStatus, NetworkStatus } from "./status.ts";
import { WindsView } from "./winds-view.ts";
import { badgeOf, describeAge, describeTime, reasonItems } from "./words.ts";

/** Milliseconds between requests for the status, and the most that one may take. */
const INTERVAL = 1000;
const TIMEOUT = 10_000;

const element = (id: string): HTMLElement => byId(id, HTMLElement);
const winds = new WindsView();
/** The last status, and when it came by this browser's clock. */
let last: { stations: readonly LiveStatus[]; time: number } | undefined;
let revision: string | undefined;

/** A station's token is given after the address, as #token=…, which a browser never sends or logs by itself. */
async function fetchJson<Reply>(path: string): Promise<Reply> {
  const token = /^#token=(.+)/.exec(location.hash)?.[1];
  const headers: HeadersInit = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(path, { headers, signal: AbortSignal.timeout(TIMEOUT) }).catch(() => undefined);
  if (response?.ok) return response.json();
  if (response?.status === 401) throw new Error("This station needs its token. Add #token=… to the address.");
  throw new Error("The station does not answer, so what is shown may be out of date.");
}

/** By element: what it was last filled from. */
const sources = new Map<string, string>();

/** Only on a change, so that selected text stays selected, and a link stays under the finger. */
function fill(id: string, source: unknown, content: () => readonly (Node | string)[]): void {
  const text = JSON.stringify(source);
  if (sources.get(id) !== text) element(id).replaceChildren(...content());
  sources.set(id, text);
}

function showTitle(title: string): void {
  document.title = title;
  fill("name", title, () => [title]);
}

/** The ages go on rising while the station is silent. */
function showAges(): void {
  const since = (Date.now() - Number(last?.time)) / 1000;
  const places = element("stations").hidden ? [element("age")] : element("stations").querySelectorAll(".age");
  for (const [i, status] of last?.stations.entries() ?? []) {
    places[i].textContent = describeAge(status, since);
    places[i].classList.toggle("alarm", status.age !== null && status.age + since > status.timeout);
  }
}

function showNetwork(network: NetworkStatus): void {
  const troubled = network.stations.filter(({ state }) => state !== "ok").length;
  showTitle("Wind profilers");
  element("stations").hidden = false;
  fill(
    "stations",
    network.stations.map(({ name, site, reasons }) => [name, site, reasons]),
    () => stationCards(network),
  );
  fill("age", troubled, () => [`${troubled} of ${network.stations.length} stations need attention.`]);
}

async function showStation(status: LiveStatus): Promise<void> {
  const { site, name = site.name, reasons, beams, problems } = status;
  showTitle(name ? `${site.name ?? name}: live winds` : "Live winds");
  element("all-stations").hidden = status.name === undefined;
  element("all-stations").setAttribute("href", `../../${location.hash}`);
  fill("reasons", reasons, () => reasonItems(status));
  element("health-card").hidden = beams.length === 0;
  fill("health", beams, () => [healthTable(beams)]);
  element("problems-card").hidden = problems.length === 0;
  fill("problems", problems, () =>
    problems.map(({ time, message }) => create("li", {}, `${describeTime(time)}: ${message}`)),
  );
  if (status.revision !== revision) winds.show(await fetchJson<ProfilesDocument>("v1/latest?hours=24"));
  revision = status.revision;
}

async function poll(): Promise<void> {
  let problem = "";
  try {
    const status = await fetchJson<LiveStatus | NetworkStatus>("v1/status");
    last = { stations: "stations" in status ? status.stations : [status], time: Date.now() };
    fill("summary", status.state, () => [badgeOf(status.state)]);
    await ("stations" in status ? showNetwork(status) : showStation(status));
  } catch (error) {
    problem = (error as Error).message;
    fill("summary", "unknown", () => [badgeOf("unknown")]);
  }
  showAges();
  fill("problem", problem, () => [problem]);
  element("problem").hidden = problem === "";
  document.body.classList.toggle("out-of-date", problem !== "");
  setTimeout(poll, INTERVAL);
}

void poll();
