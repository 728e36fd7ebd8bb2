// The options that only the command has, since they name files, code or a server. A station file may hold them.
import type { OptionDefinitions } from "./definition.ts";

export interface ProgramOptions {
  reader?: string;
  prior?: string;
  jobs?: number;
  port?: number;
  host?: string;
  timeout?: number;
}

export const PROGRAM_OPTIONS: OptionDefinitions<ProgramOptions> = {
  reader: { type: "text", longest: 4096, summary: "A JavaScript module that exports a reader of your own format." },
  prior: {
    type: "text",
    longest: 4096,
    summary:
      "A sonde's or a model's winds, in any format that `compare` reads; may be a folder. They guide dealiasing and the " +
      "choice of echoes, and never enter the result.",
  },
  jobs: { type: "integer", least: 1, most: 256, summary: "The most threads for many files; by default one a core." },
  port: { type: "integer", least: 0, most: 65_535, summary: "Serve the rolling display here; 0 takes any free port." },
  host: { type: "text", longest: 253, default: "127.0.0.1", summary: "Address to listen on; 0.0.0.0 is every one." },
  timeout: {
    type: "number",
    least: 0,
    most: 10_080,
    summary: "Minutes without new data after which unfinished periods are written; by default two steps.",
  },
};
