// The editor's parts for sites and beams.
import { apertureOf, transmits } from "../../../src/design/internal.ts";
import type { Antenna, Layout, LayoutSite } from "../../../src/design/mod.ts";
import { degrees, wavelengthOf } from "../../../src/internal.ts";
import {
  type Beam,
  beamsOf,
  withBeamChanged,
  withNewBeam,
  withNewReceiver,
  withoutBeam,
  withoutSite,
  withSiteRenamed,
} from "./edits.ts";
import { type Field, type Group, numberAt, numberField, type Part, tidy, withValue } from "./fields.ts";
import type { Project } from "./project.ts";

/** A good oven-controlled crystal. */
const USUAL_STABILITY = 1e-9;

/** The antenna of the same area, by another measure. */
function antennaAs(kind: string, antenna: Antenna, wavelength: number): Antenna {
  const [along, across] = apertureOf(antenna, wavelength);
  const side = Math.sqrt(along * across);
  if (kind === "size") return { size: [tidy(along, 3), tidy(across, 3)] };
  if (kind === "diameter") return { diameter: tidy((2 * side) / Math.sqrt(Math.PI), 3) };
  return { beamWidth: tidy(Math.min(180, degrees(wavelength / side)), 3) };
}

function antennaFields(layout: Layout, { antenna }: LayoutSite, path: string): Field[] {
  const kind = "size" in antenna ? "size" : "diameter" in antenna ? "diameter" : "beamWidth";
  const sizes = {
    diameter: [["diameter", "Diameter (m)"]],
    beamWidth: [["beamWidth", "Beam width (°)"]],
    size: [
      ["size[0]", "Along the path (m)"],
      ["size[1]", "Across the path (m)"],
    ],
  }[kind];
  return [
    {
      key: path,
      label: "Antenna",
      kind: "choice",
      value: kind,
      isWide: kind === "size",
      choices: [
        ["diameter", "Dish"],
        ["size", "Rectangle"],
        ["beamWidth", "By beam width"],
      ],
      write: (project, text) => withValue(project, path, antennaAs(text, antenna, wavelengthOf(layout))),
    },
    ...sizes.map(([name, label]) => numberAt(layout, `${path}.${name}`, label)),
  ];
}

function oscillatorFields(layout: Layout, { oscillator }: LayoutSite, path: string): Field[] {
  const free = typeof oscillator === "object" ? oscillator : undefined;
  const stability = free?.stability ?? USUAL_STABILITY;
  const choice: Field = {
    key: path,
    label: "Oscillator",
    kind: "choice",
    value: free ? (free.directSignal === false ? "unheard" : "heard") : "locked",
    isWide: true,
    choices: [
      ["locked", "Locked to the transmitter"],
      ["heard", "Free, with the direct signal"],
      ["unheard", "Free, without the direct signal"],
    ],
    write: (project, text) =>
      withValue(project, path, text === "locked" ? undefined : { stability, directSignal: text === "heard" }),
  };
  const options = { unit: 1e-9, bounds: "1e-7 to 100000" };
  return free ? [choice, numberAt(layout, `${path}.stability`, "Stability (ppb)", options)] : [choice];
}

function siteGroup(layout: Layout, site: LayoutSite, index: number): Group {
  const path = `sites[${index}]`;
  const place =
    "latitude" in site
      ? { latitude: "Latitude (°)", longitude: "Longitude (°)", altitude: "Altitude (m)" }
      : { east: "East (m)", north: "North (m)", up: "Up (m)" };
  const parts: Part[] = [
    ...Object.entries(place).map(([name, label]) =>
      numberAt(layout, `${path}.${name}`, label, { decimals: label.endsWith("(m)") ? 1 : 6 }),
    ),
    {
      key: `${path}.name`,
      label: "Name",
      kind: "text",
      value: site.name,
      write: (project, text) => ({ ...project, layout: withSiteRenamed(project.layout, index, text.trim()) }),
    },
    ...antennaFields(layout, site, `${path}.antenna`),
  ];
  if (!transmits(layout, site)) {
    parts.push(...oscillatorFields(layout, site, `${path}.oscillator`), {
      key: `${path}.remove`,
      kind: "action",
      label: `Remove ${site.name}`,
      focus: "sites.add",
      run: (given) => withoutSite(given, site.name),
    });
  }
  return { key: path, kind: "group", label: site.name, parts };
}

export function sitesSection(layout: Layout): Group {
  const focus = `sites[${layout.sites.length}].${"latitude" in layout.sites[0] ? "latitude" : "east"}`;
  const add: Part = { key: "sites.add", kind: "action", label: "Add a receiver", focus, run: withNewReceiver };
  const groups = layout.sites.map((site, index) => siteGroup(layout, site, index));
  return { key: "sites", kind: "section", label: "Sites", parts: [...groups, add] };
}

function beamGroup({ sites }: Layout, beam: Beam, index: number, isOnly: boolean): Group {
  const key = `beams[${index}]`;
  const change = (project: Project, changes: Partial<Beam>): Project => ({
    ...project,
    layout: withBeamChanged(project.layout, index, changes),
  });
  const ends = sites.map(({ name }, site): Field => {
    const others = beam.ends.filter((end) => end.site !== name);
    return {
      key: `${key}.ends[${site}]`,
      label: `${beam.isReceiving ? "Lit" : "Heard"} by ${name}`,
      kind: "switch",
      value: String(others.length < beam.ends.length),
      write: (project, text) => change(project, { ends: text === "true" ? [...others, { site: name }] : others }),
    };
  });
  const parts: Part[] = [
    numberField(`${key}.azimuth`, "Azimuth (°)", beam.azimuth, (project, azimuth) => change(project, { azimuth })),
    numberField(`${key}.elevation`, "Elevation (°)", beam.elevation, (project, elevation) =>
      change(project, { elevation }),
    ),
  ];
  if (sites.length > 1) {
    parts.push(...ends, {
      key: `${key}.site`,
      label: beam.isReceiving ? "Steered by the receiver" : "Transmitted by",
      kind: "choice",
      value: beam.site,
      isWide: true,
      choices: sites.map(({ name }) => [name, name]),
      write: (project, site) => change(project, { site }),
    });
  }
  if (!isOnly) {
    const label = `Remove beam ${index + 1}`;
    parts.push({
      key: `${key}.remove`,
      kind: "action",
      label,
      focus: "beams.add",
      run: (given) => withoutBeam(given, index),
    });
  }
  return { key, kind: "group", label: `Beam ${index + 1}`, parts };
}

export function beamsSection(layout: Layout): Group {
  const beams = beamsOf(layout);
  const focus = `beams[${beams.length}].azimuth`;
  const add: Part = { key: "beams.add", kind: "action", label: "Add a beam", focus, run: withNewBeam };
  const groups = beams.map((beam, index) => beamGroup(layout, beam, index, beams.length === 1));
  return { key: "beams", kind: "folded", label: "Beams", parts: [...groups, add] };
}
