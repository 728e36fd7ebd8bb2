// Faults, put in words for the user.
import { BraggwindError } from "../../src/mod.ts";

/** The plain words for whatever was thrown. */
export function describeError(error: unknown): string {
  if (error instanceof BraggwindError || error instanceof WorkerError) return error.message;
  if (error instanceof DOMException && ["NotFoundError", "NotReadableError"].includes(error.name)) {
    return "A file could not be opened. It may have been moved or changed since it was chosen: choose it again.";
  }
  const detail = error instanceof Error ? error.message : String(error);
  if (/alloc|out of memory/i.test(detail)) {
    return "The browser ran out of memory. Try fewer files at a time, or the braggwind command.";
  }
  return `Something unexpected went wrong: ${detail}`;
}

/** A fault in the worker, whose message is in plain words already. */
export class WorkerError extends Error {
  /** The option or the part of the data that it is about. */
  readonly field: string | undefined;

  constructor(message: string, field?: string) {
    super(message);
    this.field = field;
  }
}

/** Shows `message` in an alert, or hides the alert. */
export function showProblem(alert: HTMLElement, message?: string): void {
  alert.hidden = message === undefined;
  alert.textContent = message ?? "";
}
