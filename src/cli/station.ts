// `--station`: a station file, or a folder of them.
import { readdirSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { OptionDefinition } from "../options/definition.ts";
import type { Station } from "../options/station.ts";
import { readStationFile, STATION_OPTIONS } from "../pipeline/station-file.ts";
import { wrongCall } from "./command.ts";
import { readInput } from "./input.ts";
import { causeOf } from "./messages.ts";

const STATION_FILE = /^([^.].*)\.(?:toml|json)$/i;

/** With its paths leading from the working folder. */
export async function loadStation(path: string): Promise<Station> {
  const station = await readInput(path)
    .then(readStationFile)
    .catch((error) => Promise.reject(wrongCall(`${path}: ${causeOf(error)}`)));
  const placed = (inner: unknown): string => (isAbsolute(`${inner}`) ? `${inner}` : join(dirname(path), `${inner}`));
  const { input, outputs, options } = station;
  const files = ["reader", "prior"].filter((name) => name in options).map((name) => [name, placed(options[name])]);
  return {
    ...station,
    input: input && placed(input),
    outputs: outputs.map((output) => ({ ...output, path: placed(output.path) })),
    options: { ...options, ...Object.fromEntries(files) },
  };
}

/** The station files in a folder, and in its subfolders as station.toml. Undefined if `path` is no folder. */
export function stationsIn(path: string): { name: string; path: string }[] | undefined {
  const statusOf = (inner: string): ReturnType<typeof statSync> => statSync(inner, { throwIfNoEntry: false });
  if (!statusOf(path)?.isDirectory()) return undefined;
  const found = readdirSync(path)
    .sort()
    .flatMap((entry) => {
      const own = join(path, entry);
      if (statusOf(own)?.isDirectory()) {
        const inner = ["station.toml", "station.json"].map((name) => join(own, name)).find(statusOf);
        return inner ? { name: entry, path: inner } : [];
      }
      const name = STATION_FILE.exec(entry)?.[1];
      return name ? { name, path: own } : [];
    });
  if (found.length === 0)
    throw wrongCall(`--station ${path} holds no station file, whose name would end in .toml or .json.`);
  const twin = found.find(({ name }, i) => found.findIndex((other) => other.name === name) < i);
  if (twin) throw wrongCall(`--station ${path} holds two stations called ${twin.name}. Rename one.`);
  return found;
}

/** A name may mean something else to another command, as the time zone of a sonde's file does to `compare`. */
export function optionsFor(definitions: Readonly<Record<string, OptionDefinition>>, { options }: Station): object {
  const isMeant = ([name, value]: [string, unknown]): boolean => {
    const own = definitions[name];
    if (name === "format") return own?.type === "choice" && own.choices.includes(`${value}`);
    return own !== undefined && (own === STATION_OPTIONS[name] || name === "altitude");
  };
  return Object.fromEntries(Object.entries(options).filter(isMeant));
}
