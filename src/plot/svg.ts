// SVG markup as strings. Only presentation attributes are used, so a figure passes any content security policy.

export type Attributes = Readonly<Record<string, string | number | undefined>>;
/** Pixels from the left and from the top. */
export type Point = readonly [x: number, y: number];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
/** What XML forbids, and the overrides of writing direction, which would reverse the text beside a name. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\u202a-\u202e\u2066-\u2069]/gu;

export function escapeXml(text: string): string {
  return text.replace(UNPRINTABLE, " ").replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** A tenth of a pixel is finer than print shows, and keeps a file small. */
export function round(pixels: number): number {
  return Math.round(pixels * 10) / 10;
}

/** `children` are markup. Users' text goes through `label` or `escapeXml` first. */
export function element(name: string, attributes: Attributes, ...children: readonly string[]): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === "number" ? round(value) : escapeXml(value)}"`,
  );
  const content = children.join("");
  return `<${name}${pairs.join("")}${content === "" ? "/>" : `>${content}</${name}>`}`;
}

export function label(text: string, [x, y]: Point, attributes: Attributes = {}): string {
  return element("text", { x, y, ...attributes }, escapeXml(text));
}

export function path(data: string, attributes: Attributes): string {
  return data === "" ? "" : element("path", { d: data, ...attributes });
}

export function circle([cx, cy]: Point, r: number, attributes: Attributes = {}): string {
  return element("circle", { cx, cy, r, ...attributes });
}

/** Path data for a line through `points`. */
export function polyline(points: readonly Point[]): string {
  return points.map(([x, y], i) => `${i === 0 ? "M" : "L"}${round(x)} ${round(y)}`).join("");
}

export function polygon(points: readonly Point[]): string {
  return points.length === 0 ? "" : `${polyline(points)}Z`;
}

/** Path data for a rectangle whose edges round as its neighbours' do, so that cells tile without seams. */
export function cell(left: number, top: number, right: number, bottom: number): string {
  return `M${round(left)} ${round(top)}H${round(right)}V${round(bottom)}H${round(left)}Z`;
}
