// Form fields made from the definitions that the library, the command and the endpoint share.

import { kebabCase, type OptionDefinition, type OptionDefinitions, optionsFromText } from "../../src/internal.ts";
import { BraggwindError } from "../../src/mod.ts";
import { create } from "./dom.ts";
import { showProblem, WorkerError } from "./problem.ts";
import { plainNumber } from "./quantity.ts";

type Control = HTMLInputElement | HTMLSelectElement;

const ACRONYMS = /\b(snr|dc|wmo|wigos|bufr|id)\b/g;

/** `minSnr` as a label: "Min SNR". */
export function labelOf(name: string): string {
  const words = kebabCase(name)
    .replaceAll("-", " ")
    .replace(ACRONYMS, (word) => word.toUpperCase());
  return words[0].toUpperCase() + words.slice(1);
}

function controlFor(definition: OptionDefinition): Control {
  if (definition.type === "boolean") return create("input", { type: "checkbox", defaultChecked: definition.default });
  if (definition.type !== "choice") {
    // Not type="number": that reports what it cannot read as empty, which would pass for the default.
    return create("input", { type: "text", placeholder: String(definition.default ?? ""), spellcheck: false });
  }
  const choices = definition.default === undefined ? ["", ...definition.choices] : definition.choices;
  const items = choices.map((value) =>
    create("option", { value, defaultSelected: value === definition.default }, value),
  );
  return create("select", {}, ...items);
}

function textOf(control: Control): string {
  return control instanceof HTMLInputElement && control.type === "checkbox"
    ? String(control.checked)
    : control.value.trim();
}

function plainText(definition: OptionDefinition, text: string): string {
  if (!("least" in definition)) return text;
  return plainNumber(/degree/i.test(definition.summary) ? text.replace(/\s*([°º]|deg(rees?)?)$/i, "") : text);
}

/** Shows what is wrong with a control in the alert beside it, or takes that away. */
export function markControl(control: Control, alert: HTMLElement, message?: string): void {
  if (message === undefined) control.removeAttribute("aria-invalid");
  else control.setAttribute("aria-invalid", "true");
  showProblem(alert, message);
}

interface Field {
  readonly name: string;
  readonly definition: OptionDefinition;
  readonly control: Control;
  readonly alert: HTMLElement;
  /** The text that stands for the default. */
  readonly initial: string;
}

/** Marks a field with an error about it, and opens the panel that it is in. */
function markField({ name, control, alert }: Field, error: BraggwindError | WorkerError): void {
  const problem = error.message.replace(`${error.field}: `, "");
  markControl(control, alert, `${labelOf(name)}${problem.startsWith("is ") ? "" : ":"} ${problem}`);
  control.closest("details")?.setAttribute("open", "");
}

/** A field for each of a set of options. */
export class OptionFields<Options> {
  readonly #definitions: OptionDefinitions<Options>;
  readonly #fields: Field[] = [];

  /** `holderOf` says where each option's field goes, or that it has none. `prefix` keeps the ids of two sets apart. */
  constructor(
    definitions: OptionDefinitions<Options>,
    holderOf: (name: string) => HTMLElement | undefined,
    prefix = "",
  ) {
    this.#definitions = definitions;
    for (const [name, definition] of Object.entries<OptionDefinition>(definitions)) {
      const holder = holderOf(name);
      if (!holder) continue;
      const control = Object.assign(controlFor(definition), { id: `${prefix}option-${name}`, autocomplete: "off" });
      const hint = create("small", { id: `${prefix}hint-${name}` }, definition.summary);
      const alert = create("small", {
        id: `${prefix}problem-${name}`,
        className: "fault",
        role: "alert",
        hidden: true,
      });
      control.setAttribute("aria-describedby", `${alert.id} ${hint.id}`);
      control.addEventListener("input", () => markControl(control, alert));
      const label = create("label", { htmlFor: control.id }, labelOf(name));
      holder.append(create("div", { className: "field" }, label, control, alert, hint));
      this.#fields.push({ name, definition, control, alert, initial: textOf(control) });
    }
  }

  /** The options that the user has changed, as they were typed. */
  get changes(): [name: string, text: string][] {
    return this.#changed.map(({ name, control }) => [name, textOf(control)]);
  }

  /** The options that the user has changed. Undefined if any is bad, and its field then says why. */
  read(): Partial<Options> | undefined {
    for (const { control, alert } of this.#fields) markControl(control, alert);
    const parts = this.#changed.map((field) => this.#parse(field));
    return parts.includes(undefined) ? undefined : Object.assign({}, ...parts);
  }

  /** Marks the field that an error is about, and tells whether it is one of these. `site.altitude` is `altitude`. */
  blame(error: unknown): boolean {
    if (!(error instanceof BraggwindError || error instanceof WorkerError)) return false;
    // A message that starts with a file's name is about that file, even if it names a field of the same name.
    if (!error.message.startsWith(`${error.field}: `)) return false;
    const field = this.#fields.find(({ name }) => name === error.field?.replace(/^site\./, ""));
    if (field) markField(field, error);
    return field !== undefined;
  }

  /** Brings the user to the first marked field. */
  reveal(): void {
    const control = this.#fields.find(({ alert }) => !alert.hidden)?.control;
    control?.focus({ preventScroll: true });
    control?.scrollIntoView({ block: "center" });
  }

  /** For fields that lie outside the form that is reset. */
  reset(): void {
    for (const { control, alert, initial } of this.#fields) {
      if (control instanceof HTMLInputElement && control.type === "checkbox") control.checked = control.defaultChecked;
      else control.value = initial;
      markControl(control, alert);
    }
  }

  get #changed(): Field[] {
    return this.#fields.filter(({ control, initial }) => textOf(control) !== initial);
  }

  #parse(field: Field): Partial<Options> | undefined {
    try {
      return optionsFromText(this.#definitions, [[field.name, plainText(field.definition, textOf(field.control))]]);
    } catch (error) {
      if (!(error instanceof BraggwindError)) throw error;
      markField(field, error);
      return undefined;
    }
  }
}
