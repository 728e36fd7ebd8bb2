// Shows the editor's parts. Elements are kept from one showing to the next, so the focus and the caret stay put.
import { create } from "../dom.ts";
import type { Action, Field, Group, Part } from "./fields.ts";

/** An edit is finished on Enter, or on leaving the field. It waits if a click has begun elsewhere and not ended. */
export type Stage = "typing" | "waiting" | "finished";

export interface FormListener {
  edit(key: string, text: string, stage: Stage): void;
  act(action: Action): void;
}

type Control = HTMLInputElement | HTMLSelectElement;

interface Shown {
  readonly element: HTMLElement;
  readonly focusable: HTMLElement;
  update(part: Part): void;
}

/** Puts `children` in `parent` without moving those that are there, since moving an element takes its focus. */
function arrange(parent: HTMLElement, children: readonly HTMLElement[]): void {
  for (const child of [...parent.children]) if (!children.includes(child as HTMLElement)) child.remove();
  children.forEach((child, i) => {
    if (parent.children[i] !== child) parent.insertBefore(child, parent.children[i] ?? null);
  });
}

export class Form {
  readonly #holder: HTMLElement;
  readonly #listener: FormListener;
  readonly #shown = new Map<string, Shown>();
  #typed: ReadonlyMap<string, string> = new Map();
  /** Edits that wait while a button is held down, since what they change could move it from under the pointer. */
  #held: Map<string, string> | undefined;
  #hasRemoved = false;

  constructor(holder: HTMLElement, listener: FormListener) {
    this.#holder = holder;
    this.#listener = listener;
    const hold = ({ target }: MouseEvent): void => {
      this.#release();
      if (target instanceof Element && target.closest("button:not(.handle), summary, a, .switch"))
        this.#held = new Map();
    };
    addEventListener("mousedown", hold, true);
    for (const type of ["mouseup", "dragend", "keydown"]) addEventListener(type, () => this.#release(), true);
  }

  #release(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const [key, text] of held) this.#listener.edit(key, text, "finished");
  }

  #finish(key: string, text: string): void {
    this.#held?.set(key, text);
    this.#listener.edit(key, text, this.#held ? "waiting" : "finished");
  }

  /** `typed` holds the texts that are being typed or were refused. They are shown in place of the fields' values. */
  show(parts: readonly Part[], typed: ReadonlyMap<string, string>, invalid: string | undefined): void {
    this.#typed = typed;
    this.#showIn(this.#holder, parts);
    for (const [key, { focusable }] of this.#shown) focusable.ariaInvalid = key === invalid ? "true" : null;
  }

  focus(key: string): void {
    const focusable = this.#shown.get(key)?.focusable;
    focusable?.focus();
    if (focusable instanceof HTMLInputElement) focusable.select();
  }

  #showIn(parent: HTMLElement, parts: readonly Part[]): void {
    const elements = parts.map((part) => {
      const shown = this.#shown.get(part.key) ?? this.#build(part);
      this.#shown.set(part.key, shown);
      shown.update(part);
      return shown.element;
    });
    arrange(parent, elements);
  }

  #build(part: Part): Shown {
    if ("parts" in part) return this.#group(part);
    if (part.kind !== "action") return this.#field(part);
    const element = create("button", { type: "button", className: "wide" });
    const update = (action: Action): void => {
      element.textContent = action.label;
      element.onclick = ({ detail }) => {
        // After a removal, the second click of a double click lands on whatever has moved up.
        if (detail > 1 && this.#hasRemoved) return;
        this.#hasRemoved = action.key.endsWith(".remove");
        this.#listener.act(action);
      };
    };
    return { element, focusable: element, update };
  }

  #group({ kind }: Group): Shown {
    const title = create(kind === "group" ? "legend" : "summary");
    const body = create("div", { className: "parts" });
    const element =
      kind === "group"
        ? create("fieldset", {}, title, body)
        : create("details", { open: kind === "section" }, title, body);
    const update = ({ label, parts }: Group): void => {
      title.textContent = label;
      this.#showIn(body, parts);
    };
    return { element, focusable: title, update };
  }

  #field({ key, kind }: Field): Shown {
    // Not type="number": that reports what it cannot read as empty, which would pass for the default.
    const control: Control =
      kind === "choice"
        ? create("select")
        : create("input", { type: kind === "switch" ? "checkbox" : "text", spellcheck: false, autocomplete: "off" });
    const textOf = (): string => (kind === "switch" ? String((control as HTMLInputElement).checked) : control.value);
    control.id = `plan-${key}`;
    control.onchange = () => this.#finish(key, textOf());
    if (kind === "text") {
      control.oninput = () => this.#listener.edit(key, textOf(), "typing");
      // Typing that ends with the text that it began with raises no change.
      control.onblur = () => control.isConnected && this.#typed.has(key) && this.#finish(key, textOf());
    }
    const label = create("label", { htmlFor: control.id });
    const element = create("div", { className: kind }, label, control);
    const update = (field: Field): void => {
      label.textContent = field.label;
      element.classList.toggle("wide", field.isWide === true);
      this.#fill(control, field);
    };
    return { element, focusable: control, update };
  }

  #fill(control: Control, { key, kind, value, placeholder = "", choices = [] }: Field): void {
    if (control instanceof HTMLSelectElement) {
      const present = [...control.options].map((option) => [option.value, option.textContent]);
      if (JSON.stringify(present) !== JSON.stringify(choices)) {
        control.replaceChildren(...choices.map(([choice, text]) => create("option", { value: choice }, text)));
      }
    } else Object.assign(control, kind === "switch" ? { checked: value === "true" } : { placeholder });
    const text = this.#typed.get(key) ?? value;
    if (control.value !== text) control.value = text;
  }
}
