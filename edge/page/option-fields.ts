// Form fields made from the definitions that the library, the command and the endpoint share.
import { BraggwindError, fieldError } from "../../src/errors.ts";
import {
  kebabCase,
  type OptionDefinition,
  type OptionDefinitions,
  optionsFromText,
} from "../../src/options/definition.ts";
import { create } from "./dom.ts";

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

/** A field for each of a set of options. */
export class OptionFields<Options> {
  readonly #definitions: OptionDefinitions<Options>;
  readonly #fields: { name: string; control: Control; initial: string }[] = [];

  /** `holderOf` says where each option's field goes, or that it has none. */
  constructor(definitions: OptionDefinitions<Options>, holderOf: (name: string) => HTMLElement | undefined) {
    this.#definitions = definitions;
    for (const [name, definition] of Object.entries<OptionDefinition>(definitions)) {
      const holder = holderOf(name);
      if (!holder) continue;
      const control = Object.assign(controlFor(definition), { id: `option-${name}`, autocomplete: "off" });
      const hint = create("small", { id: `hint-${name}` }, definition.summary);
      control.setAttribute("aria-describedby", hint.id);
      const label = create("label", { htmlFor: control.id }, labelOf(name));
      holder.append(create("div", { className: "field" }, label, control, hint));
      this.#fields.push({ name, control, initial: textOf(control) });
    }
  }

  /** The options that the user has changed. A bad value marks its field, and throws an error that names the label. */
  read(): Partial<Options> {
    for (const { control } of this.#fields) control.removeAttribute("aria-invalid");
    const changed = this.#fields.filter(({ control, initial }) => textOf(control) !== initial);
    return Object.assign({}, ...changed.map(({ name, control }) => this.#parse(name, control)));
  }

  #parse(name: string, control: Control): Partial<Options> {
    try {
      return optionsFromText(this.#definitions, [[name, textOf(control)]]);
    } catch (error) {
      if (!(error instanceof BraggwindError)) throw error;
      control.setAttribute("aria-invalid", "true");
      throw fieldError(error.code, labelOf(name), error.message.slice(`${error.field}: `.length));
    }
  }
}
