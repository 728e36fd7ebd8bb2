// The controls that choose a mode, a period and a level without a pointer.

import { min } from "d3-array";
import type { WindProfile } from "../../../src/mod.ts";
import { describeTimes, HIGHEST_TOP, middleOf } from "../../../src/plot/internal.ts";
import { byId, create } from "../dom.ts";
import { markControl } from "../option-fields.ts";
import { numberIn } from "../quantity.ts";
import { heightOf } from "./numbers.ts";
import type { Choice, Selection } from "./selection.ts";

/** Shows `text` beside the slider, which screen readers also say in place of its index. */
function setSlider(slider: HTMLInputElement, count: number, index: number, text: string): void {
  slider.max = String(count - 1);
  slider.valueAsNumber = index;
  slider.setAttribute("aria-valuetext", text);
  byId(`${slider.id}-value`, HTMLElement).textContent = text;
}

function metresIn(text: string): number {
  try {
    return numberIn(text, "m");
  } catch {
    return Number.NaN;
  }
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
    this.#top.onchange = () => {
      const text = this.#top.value.trim();
      const top = metresIn(text);
      const lowest = min(current().series, ({ levels }) => levels[0]?.height) ?? 0;
      if (text === "") choose({ top: undefined });
      else if (top >= lowest) choose({ top: Math.min(top, HIGHEST_TOP) });
      else this.#markTop(`Give a height in metres of at least ${Math.ceil(lowest)}, where the lowest level is.`);
    };
  }

  offer(profiles: readonly WindProfile[]): void {
    this.#modes = [...new Set(profiles.map(({ mode }) => mode))];
    this.#mode.replaceChildren(...this.#modes.map((mode) => create("option", {}, mode ?? "unnamed")));
    byId("mode-picker", HTMLElement).hidden = this.#modes.length < 2;
  }

  show({ series, profile, levels, level, top }: Selection): void {
    this.#top.value = String(top ?? "");
    this.#markTop();
    this.#level.disabled = level === undefined;
    this.#mode.selectedIndex = this.#modes.indexOf(profile.mode);
    byId("period-picker", HTMLElement).hidden = series.length < 2;
    setSlider(this.#period, series.length, series.indexOf(profile), describeTimes([profile]));
    setSlider(this.#level, levels.length, level ? levels.indexOf(level) : 0, level ? `${heightOf(level)} m` : "");
  }

  #markTop(message?: string): void {
    markControl(this.#top, byId("top-problem", HTMLElement), message);
  }
}
