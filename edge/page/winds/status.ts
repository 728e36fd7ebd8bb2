// The line that says what the page is doing, and the alert that says what went wrong.
import { byId, create } from "../dom.ts";
import { showProblem } from "../problem.ts";
import type { Progress } from "../worker/protocol.ts";

type State = "working" | "done" | "cancelled" | "failed";

/** Of the files that were skipped, and of the warnings. */
const MOST_LISTED = 100;

export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function list(holder: HTMLDetailsElement, title: string, messages: readonly string[]): void {
  const items = messages.slice(0, MOST_LISTED).map((message) => create("li", {}, message));
  if (messages.length > MOST_LISTED) items.push(create("li", {}, `and ${messages.length - MOST_LISTED} more`));
  holder.replaceChildren(create("summary", {}, title), create("ul", {}, ...items));
  holder.hidden = messages.length === 0;
}

export class Status {
  readonly #line = byId("status", HTMLElement);
  readonly #progress = byId("progress", HTMLProgressElement);
  readonly #cancel = byId("cancel", HTMLButtonElement);
  readonly #retry = byId("retry", HTMLButtonElement);
  readonly #forget = byId("forget", HTMLButtonElement);

  constructor(cancel: () => void, retry: () => void, forget: () => void) {
    this.#forget.onclick = forget;
    this.#cancel.onclick = cancel;
    this.#retry.onclick = retry;
    byId("dismiss", HTMLButtonElement).onclick = () => this.alert();
  }

  /** `unfinished` names the data that the user can try again. */
  show(state: State, text: string, unfinished?: string): void {
    const hadFocus = [this.#cancel, this.#retry].some((one) => one === document.activeElement);
    this.#line.textContent = text;
    this.#line.dataset.state = state;
    this.#progress.removeAttribute("value");
    this.#progress.hidden = this.#cancel.hidden = state !== "working";
    this.#retry.hidden = this.#forget.hidden = unfinished === undefined;
    this.#retry.textContent = `Try ${unfinished ?? ""} again`;
    // The button that was pressed has just been hidden, and the keyboard's place would be lost with it.
    if (hadFocus) (state === "working" ? this.#cancel : this.#retry).focus();
  }

  showProgress({ done, total }: Progress): void {
    this.#progress.max = total;
    this.#progress.value = done;
  }

  /** Shows a message at the foot of the window, wherever the page is scrolled to, or takes it away. */
  alert(message?: string): void {
    byId("alert", HTMLElement).hidden = message === undefined;
    showProblem(byId("problem", HTMLElement), message);
  }

  listSkipped(messages: readonly string[]): void {
    list(byId("skipped", HTMLDetailsElement), `${countOf(messages.length, "file")} skipped`, messages);
  }

  /** A warning may mean that the winds are wrong, so the list starts open. */
  listWarnings(messages: readonly string[]): void {
    list(byId("file-warnings", HTMLDetailsElement), countOf(messages.length, "warning"), messages);
  }
}
