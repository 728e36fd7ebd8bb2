// Symbols that the keys of several figures share.
import { type Attributes, type Point, path, polyline } from "./svg.ts";

export function keyLine([x, y]: Point, attributes: Attributes): string {
  return path(`${polyline([[x - 11, y]])}h22`, { "stroke-width": 2, ...attributes });
}
