// What a station shows of itself: its newest profiles, the age of its data, and the radar's health.
import type { LiveStatus } from "../../../edge/page/live/status.ts";
import { formatTime } from "../../observation/time.ts";
import { HealthMonitor } from "../../products/health/monitor.ts";
import type { WindProfile } from "../../profile/model.ts";
import type { FinishedPeriod } from "../../retrieval/doppler.ts";
import { DAY, type Station } from "./station.ts";

const MOST_PROBLEMS = 10;

export class LiveView {
  readonly #station: Station;
  readonly #monitor = new HealthMonitor();
  readonly #problems: LiveStatus["problems"][number][] = [];
  #beams: LiveStatus["beams"] | undefined;
  #newestJudged = Number.NEGATIVE_INFINITY;
  #revision = crypto.randomUUID();

  constructor(station: Station) {
    this.#station = station;
  }

  /** The journal's periods within so many milliseconds of the newest data. */
  #recentClocks(span: number): number[] {
    const newest = this.#station.newestFile?.newest ?? Number.POSITIVE_INFINITY;
    const clocks = this.#station.journal.clocks.filter((clock) => clock <= newest);
    return clocks.filter((clock) => clock > clocks[clocks.length - 1] - span);
  }

  /** Of sliding means, only those that share no dwells are judged, or one bad dwell would pass for a lasting fault. */
  #isJudged(clock: number): boolean {
    const { step, length } = this.#station.schedule;
    return step >= length || Math.round((clock % DAY) / step) % Math.ceil(length / step) === 0;
  }

  #judge(clock: number, periods: readonly FinishedPeriod[]): void {
    for (const period of periods) for (const mode of period.modes ?? [period]) this.#monitor.add(mode);
    this.#monitor.forgetBefore(Math.min(clock, Date.now()) - DAY);
    this.#beams = undefined;
    if (periods.length > 0) this.#newestJudged = clock;
  }

  /** The journal does not hold the beams' measures, so after a restart they are taken from the last day's files. */
  async recallHealth(): Promise<void> {
    for (const clock of this.#recentClocks(DAY)) {
      if (clock > this.#newestJudged && this.#isJudged(clock)) this.#judge(clock, await this.#station.stagesAt(clock));
    }
  }

  addPeriod(clock: number, periods: readonly FinishedPeriod[], isRevision: boolean): void {
    this.#revision = crypto.randomUUID();
    if (!isRevision && this.#isJudged(clock)) this.#judge(clock, periods);
  }

  addProblem(message: string): void {
    this.#problems.unshift({ time: formatTime(Date.now()), message });
    this.#problems.splice(MOST_PROBLEMS);
  }

  /** All profiles of the last `hours` of data; or else the newest of each mode, within a period of the last one. */
  profiles(hours?: number): WindProfile[] {
    const { journal, schedule } = this.#station;
    const profilesAt = (clock: number): readonly WindProfile[] => journal.entryAt(clock)?.profiles ?? [];
    if (hours !== undefined) return this.#recentClocks((hours * DAY) / 24).flatMap(profilesAt);
    const newest = new Map<string | null, WindProfile>();
    let found: number | undefined;
    for (const clock of this.#recentClocks(DAY).reverse()) {
      if (found !== undefined && clock <= found - schedule.length) break;
      for (const profile of profilesAt(clock).toReversed())
        if (!newest.has(profile.mode)) newest.set(profile.mode, profile);
      if (newest.size > 0) found ??= clock;
    }
    return [...newest.values()].reverse();
  }

  status(): LiveStatus {
    const { site, newestFile, timeout } = this.#station;
    const now = Date.now();
    this.#beams ??= this.#monitor.report(site).beams.map(({ periods, ...beam }) => beam);
    return {
      site,
      newestData: newestFile ? formatTime(newestFile.newest) : null,
      age: newestFile ? Math.round((now - newestFile.newest) / 1000) : null,
      timeout: timeout / 1000,
      revision: this.#revision,
      beams: this.#beams,
      problems: this.#problems.filter(({ time }) => Date.parse(time) > now - DAY),
    };
  }
}
