// A station's one state, with its reasons in words.
import type { Reason, StationState } from "../../../edge/page/live/status.ts";
import { groupBy } from "../../group.ts";
import { beamName, receiverInWords } from "../../observation/words.ts";
import type { JudgedBeam } from "../../products/health/judge.ts";
import { counted } from "../messages.ts";
import type { Problem } from "./problems.ts";

/** The reach changes twofold through a day, and more in rain. It is judged once there are so many periods. */
const LOW_REACH = { share: 1 / 3, periods: 6 };

export interface Signs {
  /** Seconds since the newest data. Null until there are any. */
  readonly age: number | null;
  readonly timeout: number;
  /** Whether the newest data are dated after they came. */
  readonly isAhead: boolean;
  readonly beams: readonly JudgedBeam[];
  readonly problems: readonly Problem[];
}

function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

function ofData({ age, timeout, isAhead }: Signs): Reason[] {
  if (age === null) return [{ kind: "no-data", state: "warning", message: "The radar's first file has not come." }];
  const stale: Reason = {
    kind: "stale-data",
    state: "alarm",
    message: `No new data for more than ${Math.round(timeout / 60)} min.`,
  };
  const ahead: Reason = {
    kind: "clock-ahead",
    state: "warning",
    message: "The newest data are dated in the future. Check the radar's clock.",
  };
  return [...(age > timeout ? [stale] : []), ...(isAhead ? [ahead] : [])];
}

/** A fault is a warning at once, and an alarm when it has lasted. A beam that fails in several modes is one fault. */
function ofBeams(beams: readonly JudgedBeam[]): Reason[] {
  const faulty = beams.filter(({ episode }) => episode);
  const isSilent = ({ episode }: JudgedBeam): boolean => episode?.findings.at(-1)?.sign === "silence";
  const stateOf = (group: readonly JudgedBeam[]): Reason["state"] =>
    group.some(({ episode }) => episode?.isLasting) ? "alarm" : "warning";
  return groupBy(faulty, (beam) => (isSilent(beam) ? "" : beamName(beam))).map((group): Reason => {
    const [beam] = group;
    const [state, since] = [stateOf(group), `since ${beam.episode?.start.slice(0, 16).replace("T", " ")} UTC`];
    if (isSilent(beam)) {
      const modes = [...new Set(group.flatMap(({ mode }) => mode ?? []))];
      const where = group.length < beams.length && modes.length > 0 ? ` of mode ${modes.join(" or ")}` : "";
      return { kind: "no-echoes", state, message: `No beam${where} has had an echo ${since}.` };
    }
    const { problem, lock } = beam.periods.at(-1)?.reception ?? {};
    if (lock === "none")
      return {
        kind: "faulty-beam",
        state,
        message: `${capitalised(receiverInWords(beam))} is not locked, ${since}: ${problem}.`,
      };
    const fault =
      beam.episode?.findings.at(-1)?.sign === "not-recorded"
        ? "is no longer recorded"
        : `${state === "alarm" ? "is" : "seems"} ${beam.status}`;
    return { kind: "faulty-beam", state, message: `${capitalised(beamName(beam))} ${fault}, ${since}.` };
  });
}

/** Metres: the highest echo of any beam in the newest period, and what that usually is. */
export function reachOf(beams: readonly JudgedBeam[]): { reach: number; usual: number } | undefined {
  const long = beams.filter(({ periods }) => periods.length >= LOW_REACH.periods);
  if (long.length === 0) return undefined;
  const highest = (heightOf: (beam: JudgedBeam) => number | null | undefined): number =>
    long.reduce((most, beam) => Math.max(most, heightOf(beam) ?? 0), 0);
  return {
    reach: highest(({ periods }) => periods.at(-1)?.greatestHeight),
    usual: highest(({ usualHeight }) => usualHeight),
  };
}

function ofReach(beams: readonly JudgedBeam[]): Reason[] {
  const { reach = 0, usual = 0 } = reachOf(beams) ?? {};
  const message = `Echoes reach only ${Math.round(reach)} m, where ${Math.round(usual)} m is usual.`;
  return reach > 0 && reach < LOW_REACH.share * usual ? [{ kind: "low-reach", state: "warning", message }] : [];
}

function ofProblems(problems: readonly Problem[]): Reason[] {
  const of = (...kinds: Problem["kind"][]): Problem[] => problems.filter(({ kind }) => kinds.includes(kind));
  const [outputs, inputs] = [of("output"), of("file", "period", "prior")];
  const reasons = of("station").map(({ message }): Reason => ({ kind: "stopped", state: "alarm", message }));
  if (outputs.length > 0)
    reasons.push({
      kind: "output-fails",
      state: "alarm",
      message: `${counted(outputs.length, "output file")} cannot be written.`,
    });
  if (inputs.length > 0)
    reasons.push({
      kind: "bad-input",
      state: "warning",
      message: `Some input could not be used (${counted(inputs.length, "problem")}).`,
    });
  return reasons;
}

/** The alarms come first. */
export function conditionOf(signs: Signs): { state: StationState; reasons: Reason[] } {
  const troubles = ofProblems(signs.problems);
  const isStopped = troubles.some(({ kind }) => kind === "stopped");
  const all = [
    ...(isStopped && signs.age === null ? [] : ofData(signs)),
    ...ofBeams(signs.beams),
    ...ofReach(signs.beams),
    ...troubles,
  ];
  const reasons = all.sort((a, b) => Number(b.state === "alarm") - Number(a.state === "alarm"));
  return { state: reasons[0]?.state ?? "ok", reasons };
}
