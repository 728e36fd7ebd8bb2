import { exampleLayout } from "../../src/design/mod.ts";

/** An example with some fields replaced. */
export const varied = (name, changes) => ({ ...exampleLayout(name), ...changes });

/** The hybrid with its remote receivers at [east, north]. */
export function hybridAt(first, second, changes = {}) {
  const [main, ...remote] = exampleLayout("hybrid").sites;
  const moved = [first, second].map(([east, north], i) => ({ ...remote[i], east, north }));
  return varied("hybrid", { sites: [main, ...moved], ...changes });
}

/** The hybrid on WGS84 at 45° north, where a degree is 111,132 m northward and 78,847 m eastward. */
export function geodeticHybrid() {
  const sites = exampleLayout("hybrid").sites.map(({ name, antenna, east, north }) => ({
    name,
    antenna,
    latitude: 45 + north / 111_132,
    longitude: 7 + east / 78_847,
    altitude: 200,
  }));
  return varied("hybrid", { sites });
}
