// What a station shows of itself: its newest profiles, the age of its data, the radar's health and its state.
import type { LiveStatus } from "../../../edge/page/live/status.ts";
import { formatTime } from "../../observation/time.ts";
import { beamName } from "../../observation/words.ts";
import type { JudgedBeam } from "../../products/health/judge.ts";
import { HealthMonitor } from "../../products/health/monitor.ts";
import type { WindProfile } from "../../profile/model.ts";
import type { FinishedPeriod } from "../../retrieval/doppler.ts";
import { conditionOf, reachOf } from "./condition.ts";
import { isAhead } from "./file-summary.ts";
import type { StationCall } from "./open-station.ts";
import { DAY, type Problems } from "./problems.ts";
import type { LiveStation } from "./station.ts";

const MOST_PROBLEMS = 20;

export class LiveView {
  /** That of its file, in a network. */
  readonly name: string | undefined;
  readonly problems: Problems;
  /** Absent while the station cannot be opened. */
  station: LiveStation | undefined;
  call: StationCall | undefined;
  readonly #monitor = new HealthMonitor();
  /** For the newest data at that time. */
  #judged: { newest: number; beams: JudgedBeam[] } | undefined;
  #revision = crypto.randomUUID();

  constructor(problems: Problems, name?: string) {
    this.problems = problems;
    this.name = name;
  }

  get #newest(): number {
    return this.station?.newestFile?.newest ?? Number.POSITIVE_INFINITY;
  }

  /** The journal's periods within so many milliseconds of the newest data. */
  #recentClocks(span: number): number[] {
    const clocks = this.station?.journal.clocks.filter((clock) => clock <= this.#newest) ?? [];
    return clocks.filter((clock) => clock > clocks[clocks.length - 1] - span);
  }

  /** Of sliding means, only those that share no dwells are judged, or one bad dwell would pass for a lasting fault. */
  #isJudged(clock: number): boolean {
    const { step = 1, length = 1 } = this.station?.schedule ?? {};
    const isRecent = clock > Math.min(this.#newest, Date.now()) - DAY - length;
    return isRecent && (step >= length || Math.round((clock % DAY) / step) % Math.ceil(length / step) === 0);
  }

  /** The journal does not hold the beams' measures, so after a restart they are taken from the last day's files. */
  async recallHealth(): Promise<void> {
    for (const clock of this.#recentClocks(DAY)) {
      if (this.#isJudged(clock)) this.addPeriod(clock, (await this.station?.stagesAt(clock)) ?? []);
    }
  }

  addPeriod(clock: number, periods: readonly FinishedPeriod[]): void {
    this.#revision = crypto.randomUUID();
    if (!this.#isJudged(clock)) return;
    for (const period of periods) this.#monitor.add(period);
    this.#judged = undefined;
  }

  #beams(): JudgedBeam[] {
    const newest = this.#newest;
    if (this.#judged?.newest !== newest) {
      if (Number.isFinite(newest)) this.#monitor.keepBetween(Math.min(newest, Date.now()) - DAY, newest + 1);
      this.#judged = { newest, beams: this.#monitor.present() };
    }
    return this.#judged.beams;
  }

  /** All profiles of the last `hours` of data; or else the newest of each mode, within a period of the last one. */
  profiles(hours?: number): WindProfile[] {
    if (!this.station) return [];
    const { journal, schedule } = this.station;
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

  status(now: number = Date.now()): LiveStatus {
    const { site = {}, newestFile: file, timeout = 0 } = this.station ?? {};
    const ahead = file !== undefined && isAhead(file);
    // Where the radar's clock is wrong, this computer's says when the data came.
    const age = file ? Math.max(0, Math.round((now - (ahead ? file.arrived : file.newest)) / 1000)) : null;
    const [beams, problems] = [this.#beams(), this.problems.list(now)];
    const { reach = null, usual = null } = reachOf(beams) ?? {};
    return {
      ...(this.name !== undefined && { name: this.name }),
      site,
      ...conditionOf({ age, timeout: timeout / 1000, isAhead: ahead, beams, problems }),
      newestData: file ? formatTime(file.newest) : null,
      age,
      timeout: timeout / 1000,
      reach,
      usualReach: usual,
      revision: this.#revision,
      beams: beams.map(({ periods, episode, ...beam }) => ({
        ...beam,
        name: beamName(beam),
        isConfirmed: episode?.isLasting ?? true,
      })),
      problems: problems.slice(0, MOST_PROBLEMS).map(({ time, message }) => ({ time, message })),
    };
  }
}
