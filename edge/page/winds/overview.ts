// The buttons that choose what the figure of time and height shows.
import type { WindProfile } from "../../../src/mod.ts";
import {
  defaultFields,
  FIELD_NAMES,
  FIELDS,
  type FieldName,
  hasHorizontalWind,
  levelsOf,
} from "../../../src/plot/internal.ts";
import type { PlotOptions } from "../../../src/plot/mod.ts";
import { button, byId } from "../dom.ts";

type Layer = FieldName | "barbs";

const LABELS: Readonly<Record<Layer, string>> = {
  barbs: "Barbs",
  speed: "Speed",
  direction: "Direction",
  u: "u",
  v: "v",
  w: "w",
  snr: "SNR",
  width: "Width",
  "fall-speed": "Fall speed",
  shear: "Shear",
  "dissipation-rate": "Dissipation rate",
  cn2: "Cn²",
  precipitation: "Precipitation",
  tke: "TKE",
  "u-variance": "u′u′",
  "v-variance": "v′v′",
  "w-variance": "w′w′",
  "uv-covariance": "u′v′",
  "uw-covariance": "u′w′",
  "vw-covariance": "v′w′",
  "w-skewness": "Skewness of w",
  reflectivity: "η",
  "precipitation-reflectivity": "dBZ",
};

export class OverviewPicker {
  readonly #buttons = new Map<Layer, HTMLButtonElement>();
  /** In the order in which they were pressed. Undefined until the user has chosen. */
  #wanted: readonly Layer[] | undefined;
  #shown: readonly Layer[] = [];

  constructor(onChange: () => void) {
    for (const layer of ["barbs", ...FIELD_NAMES] as const) {
      const toggle = (): void => {
        const others = this.#shown.filter((one) => one !== layer);
        // The last one stays, since an empty figure shows nothing.
        this.#wanted = others.length > 0 && others.length < this.#shown.length ? others : [...others, layer];
        this.#press(this.#wanted);
        onChange();
      };
      this.#buttons.set(layer, button(LABELS[layer], toggle));
    }
    byId("layers", HTMLElement).append(...this.#buttons.values());
  }

  get options(): PlotOptions {
    const fields = this.#shown.filter((layer) => layer !== "barbs");
    if (fields.length === 0) return { plot: "barbs" };
    return { plot: "time-height", field: fields.join(), barbs: this.#shown.includes("barbs") };
  }

  /** Offers what the profiles have, and keeps as much of the user's choice as they allow. */
  offer(profiles: readonly WindProfile[]): void {
    const has = (layer: Layer): boolean =>
      profiles.some(({ levels }) =>
        levels.some((level, i) =>
          layer === "barbs" ? hasHorizontalWind(level) : FIELDS[layer].valueOf(level, i, levels) !== null,
        ),
      );
    for (const [layer, one] of this.#buttons) one.hidden = !has(layer);
    const kept = this.#wanted?.filter(has) ?? [];
    this.#press(kept.length > 0 ? kept : has("barbs") ? ["barbs", "speed"] : defaultFields(levelsOf(profiles)));
  }

  #press(layers: readonly Layer[]): void {
    this.#shown = layers;
    for (const [layer, one] of this.#buttons) one.setAttribute("aria-pressed", String(layers.includes(layer)));
  }
}
