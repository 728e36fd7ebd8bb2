// The editor's sections, in the units that engineers quote.

import {
  DEFAULT_AIR,
  DEFAULT_ASPECT_WIDTH,
  DEFAULT_AVERAGE,
  DEFAULT_CLUTTER,
  DEFAULT_DWELL,
  DEFAULT_LOSS,
  DEFAULT_RECEIVER_TEMPERATURE,
  DEFAULT_TARGET,
  heightsOf,
} from "../../../src/design/internal.ts";
import type { Cn2Point, Layout, RadarSummary } from "../../../src/design/mod.ts";
import { BraggwindError } from "../../../src/mod.ts";
import { numberIn } from "../quantity.ts";
import type { Draft } from "./draft.ts";
import { type Field, type Group, numberAt, numberField, tidy, valueAt, withValue } from "./fields.ts";
import { beamsSection, sitesSection } from "./site-fields.ts";

function textAt(
  path: string,
  label: string,
  value: string,
  placeholder: string,
  read: (text: string) => unknown,
): Field {
  const write: Field["write"] = (project, text) => withValue(project, path, read(text.trim()));
  return { key: path, label, kind: "text", value, placeholder, isWide: true, write };
}

function radarFields(layout: Layout, radar: RadarSummary): Field[] {
  const { polarisation = "circular" } = layout;
  const isAzimuth = typeof polarisation === "number";
  return [
    textAt("name", "Name of the radar", layout.name ?? "", "", (text) => text || undefined),
    numberField(
      "frequency",
      "Frequency (MHz)",
      radar.frequency,
      (project, frequency) => withValue(withValue(project, "wavelength", undefined), "frequency", frequency),
      { unit: 1e6, bounds: "10 to 100000" },
    ),
    numberAt(layout, "power", "Peak power (W)"),
    numberAt(layout, "pulseWidth", "Pulse (µs)", { unit: 1e-6, bounds: "0.001 to 1000" }),
    numberAt(layout, "loss", "Feed loss (dB)", { empty: DEFAULT_LOSS }),
    numberAt(layout, "receiverTemperature", "Receiver noise (K)", { empty: DEFAULT_RECEIVER_TEMPERATURE }),
    {
      key: "polarisation.kind",
      label: "Polarisation",
      kind: "choice",
      value: isAzimuth ? "dipoles" : polarisation,
      choices: [
        ["circular", "Circular"],
        ["horizontal", "Horizontal"],
        ["vertical", "Vertical"],
        ["dipoles", "Dipoles"],
      ],
      write: (project, text) => withValue(project, "polarisation", text === "dipoles" ? 0 : text),
    },
    ...(isAzimuth ? [numberAt(layout, "polarisation", "Dipoles' azimuth (°)")] : []),
  ];
}

function heightFields(layout: Layout): Field[] {
  const heights = heightsOf(layout);
  const [from, to] = [heights[0], heights[heights.length - 1]];
  const isEven = "step" in layout.heights;
  const even = { from, to, step: tidy((to - from) / (heights.length - 1) || from) };
  const spacing: Field = {
    key: "heights.kind",
    label: "Heights",
    kind: "choice",
    value: isEven ? "even" : "listed",
    choices: [
      ["even", "Evenly spaced"],
      ["listed", "Listed"],
    ],
    write: (project, text) => withValue(project, "heights", text === "even" ? even : heights),
  };
  const listed = (text: string): number[] => text.split(/[,;]?\s+|;/).map((part) => numberIn(part, "m"));
  if (!isEven) return [spacing, textAt("heights", "Heights (m), with spaces between", heights.join(" "), "", listed)];
  const labels = { from: "Lowest height (m)", to: "Highest height (m)", step: "Height step (m)" };
  return [spacing, ...Object.entries(labels).map(([name, label]) => numberAt(layout, `heights.${name}`, label))];
}

function samplingFields(layout: Layout, radar: RadarSummary): Field[] {
  const derived = (value: number): string => `auto: ${tidy(value, 4)}`;
  return [
    numberAt(layout, "sampling.dwell", "Dwell (s)", { empty: DEFAULT_DWELL }),
    numberAt(layout, "sampling.average", "Averaging (minutes)", { empty: DEFAULT_AVERAGE }),
    numberAt(layout, "sampling.pulsePeriod", "Pulse period (µs)", {
      empty: derived(radar.pulsePeriod * 1e6),
      unit: 1e-6,
      bounds: "0.1 to 1000000",
    }),
    numberAt(layout, "sampling.nyquistVelocity", "Nyquist velocity (m/s)", { empty: derived(radar.nyquistVelocity) }),
    numberAt(layout, "sampling.bins", "Spectral bins", { empty: derived(radar.bins) }),
    {
      key: "recording",
      label: "Links record",
      kind: "choice",
      value: layout.recording ?? "",
      choices: [
        ["", "Beam by beam"],
        ["together", "All together"],
        ["in-turn", "One by one"],
      ],
      write: (project, text) => withValue(project, "recording", text || undefined),
    },
  ];
}

function cn2In(text: string): number | Cn2Point[] | undefined {
  if (!text.includes(":")) return text === "" ? undefined : numberIn(text);
  return text.split(/[,;]/).map((pair) => {
    const parts = pair.split(":");
    if (parts.length === 2) return { height: numberIn(parts[0]), value: numberIn(parts[1]) };
    throw new BraggwindError("invalid-data", "expected one number, or pairs such as 0: 1e-14, 3000: 1e-16");
  });
}

/** The strength of something that may be absent. Its `details` are shown only while it is there. */
function strengthFields(
  layout: Layout,
  path: string,
  label: string,
  usual: number,
  details: readonly Field[],
): Field[] {
  const strength = valueAt(layout, `${path}.strength`) as number | undefined;
  const field = numberField(
    `${path}.strength`,
    label,
    strength,
    (project, value) => withValue(project, value === undefined ? path : `${path}.strength`, value),
    { empty: `none; try ${usual}` },
  );
  return strength === undefined ? [field] : [field, ...details];
}

function airFields(layout: Layout): Field[] {
  const cn2 = layout.atmosphere?.cn2 ?? "";
  const profile = typeof cn2 === "object" ? cn2.map(({ height, value }) => `${height}: ${value}`).join(", ") : `${cn2}`;
  const speeds = [
    ["windSpeed", "Wind speed"],
    ["turbulence", "Turbulence"],
    ["gusts", "Gusts"],
    ["verticalGusts", "Vertical gusts"],
  ] as const;
  return [
    textAt("atmosphere.cn2", "Cn² (one value, or height: value, …)", profile, "0: 4e-15, 4600: 4e-16, …", cn2In),
    ...speeds.map(([name, label]) =>
      numberAt(layout, `atmosphere.${name}`, `${label} (m/s)`, { empty: DEFAULT_AIR[name] }),
    ),
    ...strengthFields(layout, "atmosphere.specular", "Specular echo (dB)", 15, [
      numberAt(layout, "atmosphere.specular.width", "Aspect width (°)", { empty: DEFAULT_ASPECT_WIDTH }),
      numberAt(layout, "atmosphere.specular.from", "Specular from (m)", { empty: "ground" }),
      numberAt(layout, "atmosphere.specular.to", "Specular up to (m)", { empty: "top" }),
    ]),
    ...strengthFields(layout, "clutter", "Ground clutter (dB)", -70, [
      numberAt(layout, "clutter.width", "Clutter width (m/s)", { empty: DEFAULT_CLUTTER.width }),
      numberAt(layout, "clutter.height", "Tallest feature (m)", { empty: DEFAULT_CLUTTER.height }),
    ]),
  ];
}

export function sectionsOf({ project, evaluation: { radar } }: Draft): Group[] {
  const { layout } = project;
  const setting = (name: "target" | "maxBaseline", label: string, empty: string | number): Field =>
    numberField(name, label, project[name], (given, value) => ({ ...given, [name]: value }), { empty });
  const section = (kind: Group["kind"], label: string, parts: Field[]): Group => ({ key: label, kind, label, parts });
  return [
    section("section", "Goal", [
      setting("target", "Target error (m/s)", DEFAULT_TARGET),
      setting("maxBaseline", "Search within (m)", "auto"),
    ]),
    section("section", "Radar", radarFields(layout, radar)),
    sitesSection(layout),
    beamsSection(layout),
    section("folded", "Heights", heightFields(layout)),
    section("folded", "Dwell and averaging", samplingFields(layout, radar)),
    section("folded", "Air and ground", airFields(layout)),
  ];
}
