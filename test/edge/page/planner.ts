// The parts of the planner, as its tests reach them.
import { named } from "./visit.ts";

export const buttonOf = (name) => named(name, "#planner-view");
export const handleOf = (name) => `[aria-label^="Receiver ${name},"]`;

/** The first control with a label, in the group with a legend if one is given. */
export function fieldOf(label, group?) {
  const within = group ? `//fieldset[legend="${group}"]` : "";
  return `#editor ::-p-xpath(.${within}//label[.="${label}"]/following-sibling::*[1])`;
}

export const verdictOf = (page) => page.text("#verdict");
export const problemOf = (page) => page.text("#planner-problem");
export const unfold = (page, name) => page.click(`#editor ::-p-xpath(.//summary[contains(., "${name}")])`);

export async function layoutOf(page) {
  await page.click(buttonOf("Download layout"));
  return JSON.parse((await page.downloaded(1))[0].bytes);
}

export async function enter(page, field, text) {
  await page.fill(field, text);
  await page.key("Enter");
}
