// Small helpers for the document. Text only ever enters it as text nodes, never as markup.

/** The element of index.html with this id, which must be of the given kind. */
export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`The page has no ${kind.name} with the id "${id}".`);
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function button(text: string, onclick: () => void): HTMLButtonElement {
  return create("button", { type: "button", onclick }, text);
}

/** Marks one of a group of buttons as the chosen one, or none. */
export function press(group: HTMLElement, chosen?: HTMLButtonElement): void {
  for (const one of group.querySelectorAll("button")) one.setAttribute("aria-pressed", String(one === chosen));
}

/** Milliseconds for which a download's address stays valid. Browsers give no sign that they have read it. */
const DOWNLOAD_LIFETIME = 60_000;

export function saveFile(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  create("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME);
}
