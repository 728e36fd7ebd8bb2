// The last day's winds and one profile, with the values at a chosen height.
import type { ProfilesDocument } from "../../../src/mod.ts";
import { type PlotOptions, plotWinds } from "../../../src/plot/internal.ts";
import { button, byId, press } from "../dom.ts";
import { FigureView } from "../figure-view.ts";
import { readoutOf } from "../winds/reasons.ts";
import { type Choice, firstChoice, levelNear, type Selection, select } from "../winds/selection.ts";

const LAYERS: Readonly<Record<string, PlotOptions>> = {
  Wind: { field: "speed", barbs: true },
  "Vertical motion": { field: "w" },
  SNR: { field: "snr" },
  "Spectral width": { field: "width" },
};

const element = (id: string): HTMLElement => byId(id, HTMLElement);

export class WindsView {
  readonly #day = new FigureView(element("day"));
  readonly #profile = new FigureView(element("profile"));
  readonly #slider = byId("level", HTMLInputElement);
  #layer = LAYERS.Wind;
  #winds: ProfilesDocument | undefined;
  /** Without a time, the view follows the newest profile. */
  #chosen: Partial<Choice> = {};

  constructor() {
    for (const [name, options] of Object.entries(LAYERS)) {
      const control = button(name, () => {
        this.#layer = options;
        press(element("layers"), control);
        this.#draw();
      });
      element("layers").append(control);
      control.setAttribute("aria-pressed", String(options === this.#layer));
    }
    this.#day.onPick((time, height, { mode }) => this.#choose({ time, height, mode: mode || null }));
    this.#profile.onPick((x, y, { isHodograph }) => {
      const height = isHodograph ? levelNear(this.#selection, x, y)?.height : y;
      if (height !== undefined) this.#choose({ height });
    });
    this.#slider.addEventListener("input", () =>
      this.#choose({ height: this.#selection.levels[this.#slider.valueAsNumber].height }),
    );
    element("newest").addEventListener("click", () => this.#choose({ time: undefined }));
  }

  show(winds: ProfilesDocument): void {
    this.#winds = winds;
    this.#draw();
  }

  get #selection(): Selection {
    const profiles = this.#winds?.profiles ?? [];
    const newest = firstChoice(profiles.slice(-1));
    const { time = Number.MAX_SAFE_INTEGER, ...chosen } = this.#chosen;
    return select(profiles, { ...newest, top: undefined, ...chosen, time });
  }

  #choose(change: Partial<Choice>): void {
    this.#chosen = { ...this.#chosen, ...change };
    this.#draw();
  }

  #draw(): void {
    const { profiles = [], site } = this.#winds ?? {};
    element("figures").hidden = profiles.length === 0;
    if (profiles.length === 0) return;
    const { series, profile, levels, level } = this.#selection;
    const isNewest = profile === series.at(-1);
    const marks = { site, markedHeight: level?.height };
    const title = isNewest ? "The newest profile" : "An earlier profile";
    this.#day.show((style) =>
      plotWinds(profiles, { ...style, ...this.#layer, ...marks, markedProfile: profile, title: "The last day" }),
    );
    this.#profile.show((style) => plotWinds([profile], { ...style, ...marks, title }));
    element("newest").hidden = this.#chosen.time === undefined;
    Object.assign(this.#slider, { max: `${levels.length - 1}`, value: `${level ? levels.indexOf(level) : 0}` });
    this.#slider.ariaValueText = `${Math.round(level?.height ?? 0)} m`;
    element("readout").replaceChildren(...(level ? readoutOf(profile, level) : []));
  }
}
