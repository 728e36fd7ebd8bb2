// The controls that choose a mode, a period and a level without a pointer.

import * as v from "valibot";
import type { WindProfile } from "../../../src/mod.ts";
import { optionsSchema } from "../../../src/options/definition.ts";
import { PLOT_OPTIONS } from "../../../src/plot/options.ts";
import { byId, create } from "../dom.ts";
import { heightOf } from "./numbers.ts";
import { type Choice, middleOf, type Selection } from "./selection.ts";

function setSlider(slider: HTMLInputElement, count: number, index: number, text: string): void {
  slider.max = String(count - 1);
  slider.valueAsNumber = index;
  slider.setAttribute("aria-valuetext", text);
}

/** An empty field, or a height that no figure takes, sets no limit. */
function topOf({ valueAsNumber }: HTMLInputElement): number | undefined {
  return v.is(optionsSchema(PLOT_OPTIONS), { plotTop: valueAsNumber }) ? valueAsNumber : undefined;
}

export class Pickers {
  readonly #mode = byId("mode", HTMLSelectElement);
  readonly #period = byId("period", HTMLInputElement);
  readonly #level = byId("level", HTMLInputElement);
  readonly #top = byId("top", HTMLInputElement);
  #modes: (string | null)[] = [];

  constructor(choose: (change: Partial<Choice>) => void, current: () => Selection) {
    this.#mode.oninput = () => choose({ mode: this.#modes[this.#mode.selectedIndex] });
    this.#period.oninput = () => choose({ time: middleOf(current().series[this.#period.valueAsNumber]) });
    this.#level.oninput = () => choose({ height: current().levels[this.#level.valueAsNumber].height });
    this.#top.onchange = () => choose({ top: topOf(this.#top) });
  }

  offer(profiles: readonly WindProfile[]): void {
    this.#modes = [...new Set(profiles.map(({ mode }) => mode))];
    this.#mode.replaceChildren(...this.#modes.map((mode) => create("option", {}, mode ?? "unnamed")));
    byId("mode-picker", HTMLElement).hidden = this.#modes.length < 2;
  }

  show({ series, profile, levels, level, top }: Selection): void {
    this.#top.value = String(top ?? "");
    this.#level.disabled = level === undefined;
    this.#mode.selectedIndex = this.#modes.indexOf(profile.mode);
    byId("period-picker", HTMLElement).hidden = series.length < 2;
    setSlider(this.#period, series.length, series.indexOf(profile), `from ${profile.start}`);
    if (!level) return;

    setSlider(this.#level, levels.length, levels.indexOf(level), `${heightOf(level)} metres, ${level.quality}`);
  }
}
