// Turns what is typed into drafts. A text that is refused stays in its field, and is tried again with the next edit,
// so that a radar can be changed through states that do not work, such as a lowest height above the highest.
import { type Draft, draftOf } from "./draft.ts";
import { type Action, type Field, labelledFields } from "./fields.ts";
import { Form, type Stage } from "./form.ts";
import { sectionsOf } from "./radar-fields.ts";
import { type Fault, faultOf } from "./wording.ts";

/** Milliseconds without a key before a typed value is tried, so that "1" is not worked out on the way to "15". */
const TYPING_PAUSE = 400;

export interface EditorHost {
  draft(): Draft;
  /** Changes in a row with one `gesture` are one step of undo. */
  change(draft: Draft, gesture?: string): void;
  endGesture(): void;
  /** Takes back the changes of a gesture that is under way. */
  abandon(gesture: string): void;
  complain(message: string | undefined): void;
}

export class Editor {
  readonly #host: EditorHost;
  readonly #form: Form;
  readonly #typed = new Map<string, string>();
  #fault: Fault | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(holder: HTMLElement, host: EditorHost) {
    this.#host = host;
    this.#form = new Form(holder, { edit: (...edit) => this.#edit(...edit), act: (action) => this.#act(action) });
  }

  /** Why a typed text was refused, while it stands. */
  get problem(): string | undefined {
    return this.#fault?.message;
  }

  show(): void {
    this.#form.show(sectionsOf(this.#host.draft()), this.#typed, this.#fault?.key);
  }

  /** Forgets what was typed and not accepted. */
  reset(): void {
    clearTimeout(this.#timer);
    this.#typed.clear();
    this.#report(undefined);
  }

  #edit(key: string, text: string, stage: Stage): void {
    clearTimeout(this.#timer);
    this.#typed.set(key, text);
    if (stage === "finished") this.#finish(key);
    // An emptied field is usually about to get a new value, and its default would take other fields with it.
    else if (stage === "typing" && text.trim() !== "") this.#timer = setTimeout(() => this.#preview(key), TYPING_PAUSE);
  }

  /** Half a number is no fault yet, so this says nothing if it fails. */
  #preview(key: string): void {
    if (this.#apply([...this.#typed.keys()], key)) this.#host.abandon(key);
    else this.#report(undefined);
    this.show();
  }

  #finish(key: string): void {
    const all = [...this.#typed.keys()];
    let fault = this.#apply(all, key);
    // A sound edit counts even while another field is at fault.
    const accepted = !fault ? all : all.length > 1 && !this.#apply([key], key) ? [key] : [];
    if (accepted.length === 0) {
      // The start of a refused text may have been tried while it was typed, and the fault must not speak of that.
      this.#host.abandon(key);
      fault = this.#apply(all, key);
    }
    for (const done of accepted) this.#typed.delete(done);
    if (this.#fieldOf(key)?.kind !== "text") this.#typed.delete(key);
    this.#host.endGesture();
    this.#report(fault);
    this.show();
  }

  #fieldOf(key: string): Field | undefined {
    return labelledFields(sectionsOf(this.#host.draft())).find(([field]) => field.key === key)?.[0];
  }

  /** Writes the typed texts of `keys` to the project, all or none. */
  #apply(keys: readonly string[], last: string): Fault | undefined {
    const draft = this.#host.draft();
    let { project } = draft;
    let blamed: Field | undefined;
    try {
      for (const key of keys) {
        blamed = this.#fieldOf(key);
        const text = this.#typed.get(key) ?? "";
        if (blamed && text !== blamed.value) project = blamed.write(project, text);
      }
      blamed = this.#fieldOf(last);
      this.#host.change(draftOf(project), last);
      return undefined;
    } catch (error) {
      return faultOf(error, sectionsOf(draft), project.layout, blamed);
    }
  }

  #act({ run, focus }: Action): void {
    const draft = this.#host.draft();
    const { project } = draft;
    // Typed texts belong to places in the lists of sites and beams, which are about to shift.
    this.reset();
    try {
      this.#host.change(draftOf({ ...project, layout: run(project.layout) }));
      this.#form.focus(focus);
    } catch (error) {
      this.#report(faultOf(error, sectionsOf(draft), project.layout));
    }
    this.show();
  }

  #report(fault: Fault | undefined): void {
    this.#fault = fault;
    this.#host.complain(fault?.message);
  }
}
