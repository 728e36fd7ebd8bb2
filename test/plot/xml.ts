// A strict reader of the XML that figures use, which throws on anything that is not well formed.

const TOKEN = /<(\/?)([a-zA-Z]+)((?: [\w:-]+="[^"<]*")*)(\/?)>|([^<>]+)/y;
const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"' };
/** The characters of XML 1.0, section 2.2. */
const ALLOWED = /^[\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]*$/u;

function decode(text) {
  if (/&(?!(amp|lt|gt|quot);)/.test(text)) throw new Error(`A bare ampersand in ${text}`);
  return text.replace(/&(\w+);/g, (_, name) => ENTITIES[name]);
}

function attributesOf(text) {
  const pairs = [...text.matchAll(/ ([\w:-]+)="([^"]*)"/g)].map(([, name, value]) => [name, decode(value)]);
  if (new Set(pairs.map(([name]) => name)).size < pairs.length) throw new Error(`A repeated attribute in ${text}`);
  return Object.fromEntries(pairs);
}

/** Every element in document order, as { name, attributes, text, parent }. */
export function elementsOf(svg) {
  if (!ALLOWED.test(svg)) throw new Error("A character that XML forbids");
  const elements = [];
  const source = svg.trimEnd();
  let open = null;
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < source.length; ) {
    const at = TOKEN.lastIndex;
    const match = TOKEN.exec(source);
    if (!match || (at > 0 && !open)) throw new Error(`Bad markup at ${source.slice(at, at + 60)}`);
    const [, isClosing, name, attributes, isEmpty, text] = match;
    if (text) open.text += decode(text);
    else if (isClosing) {
      if (open.name !== name) throw new Error(`</${name}> closes <${open.name}>`);
      open = open.parent;
    } else {
      elements.push({ name, attributes: attributesOf(attributes), text: "", parent: open });
      if (!isEmpty) open = elements.at(-1);
    }
  }
  if (open) throw new Error(`<${open.name}> is not closed`);
  return elements;
}

const hasClass = (element, name) => element?.attributes.class?.split(" ").includes(name);

/** The elements of a class, but for the samples in the key. */
export const drawn = (svg, name) =>
  elementsOf(svg).filter((one) => hasClass(one, name) && !hasClass(one.parent, "key"));

export const textsOf = (svg) => elementsOf(svg).flatMap(({ name, text }) => (name === "text" ? text : []));

/** The subpaths of path data in absolute moves and lines, as { points, isClosed }. */
export function shapesOf(data) {
  return data.match(/M[^M]+/g).map((shape) => {
    const points = [];
    for (const [, command, numbers] of shape.matchAll(/([MLHV])([-\d. ]+)/g)) {
      const [first, second] = numbers.split(" ").map(Number);
      const [x, y] = points.at(-1) ?? [];
      points.push(command === "H" ? [first, y] : command === "V" ? [x, first] : [first, second]);
    }
    return { points, isClosed: shape.endsWith("Z") };
  });
}

/** For each panel with linear axes, a function from pixels to its values. */
export function panelsOf(svg) {
  return drawn(svg, "panel").map(({ attributes: { x, y, width, height, ...data } }) => {
    const [[left, right], [bottom, top]] = [data["data-x"], data["data-y"]].map((ends) => ends.split(" ").map(Number));
    return ([px, py]) => [left + ((px - x) / width) * (right - left), top - ((py - y) / height) * (top - bottom)];
  });
}

export const centreOf = ({ attributes }) => [Number(attributes.cx), Number(attributes.cy)];
