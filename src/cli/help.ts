// Help texts, made from the definitions of the commands and their options.

import { kebabCase, type OptionDefinition } from "../options/definition.ts";
import { shortNameOf } from "./arguments.ts";
import type { Command, CommandGroup } from "./command.ts";
import { OPTION_GROUPS } from "./option-groups.ts";

const PAGE_WIDTH = 100;
/** A longer term gets a line to itself. */
const LONGEST_TERM = 30;
const PLACEHOLDERS = { number: "NUMBER", integer: "N", numbers: "A,B,...", choice: "NAME", text: "TEXT" };

type Row = readonly [term: string, meaning: string];

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

function paragraphs(text: string): string {
  return text
    .split("\n")
    .flatMap((line) => wrap(line, PAGE_WIDTH))
    .join("\n");
}

function list(title: string, rows: readonly Row[]): string {
  const termWidth = Math.min(LONGEST_TERM, Math.max(...rows.map(([term]) => term.length)));
  const newLine = `\n${" ".repeat(termWidth + 4)}`;
  const lines = rows.map(([term, meaning]) => {
    const head = term.length > termWidth ? term + newLine : term.padEnd(termWidth + 2);
    return `  ${head}${wrap(meaning, PAGE_WIDTH - termWidth - 4).join(newLine)}`;
  });
  return [`${title}:`, ...lines].join("\n");
}

function optionRow([name, definition]: [string, OptionDefinition], { fileLists = {} }: Command): Row {
  const flag = `--${kebabCase(name)}`;
  if (name in fileLists) return [`${flag} FILE...`, definition.summary];
  if (definition.type === "boolean") {
    return definition.default
      ? [`--[no-]${kebabCase(name)}`, `${definition.summary} Default: on.`]
      : [flag, definition.summary];
  }
  const short = shortNameOf(flag);
  const choices = definition.type === "choice" ? ` One of: ${definition.choices.join(", ")}.` : "";
  const former =
    definition.type === "choice" && definition.formerNames ? ` Also taken: ${definition.formerNames.join(", ")}.` : "";
  const fallback = definition.default === undefined ? "" : ` Default: ${definition.default}.`;
  const placeholder = name === "output" ? "PATH" : PLACEHOLDERS[definition.type];
  return [`${short ? `${short}, ` : ""}${flag} ${placeholder}`, definition.summary + choices + fallback + former];
}

function optionLists(command: Command, definitions: Record<string, OptionDefinition>): string[] {
  const { mainOptions } = command;
  const groups = Object.entries(mainOptions ? { "Main options": mainOptions, ...OPTION_GROUPS } : {});
  const rest = mainOptions ? "Other options" : "Options";
  const titleOf = (name: string): string => groups.find(([, names]) => names.includes(name))?.[0] ?? rest;
  return [...groups.map(([title]) => title), rest].flatMap((title) => {
    const rows = Object.entries(definitions)
      .filter(([name]) => titleOf(name) === title)
      .map((entry) => optionRow(entry, command));
    if (title === rest) rows.push(["-h, --help", "Show this help."]);
    return rows.length > 0 ? list(title, rows) : [];
  });
}

function operandsUsage({ operands }: Command): string {
  if (!operands) return "";
  const name = operands.most > 1 ? `${operands.name}...` : operands.name;
  return operands.least > 0 ? ` ${name}` : ` [${name}]`;
}

/** `path` is the words that led here, such as `braggwind design compare`. */
export function commandHelp(path: string, command: Command, definitions: Record<string, OptionDefinition>): string {
  const sections = [
    `Usage: ${path}${operandsUsage(command)} [options]`,
    paragraphs(command.description),
    ...(command.examples ? [["Examples:", ...command.examples].join("\n  ")] : []),
    ...optionLists(command, definitions),
  ];
  return `${sections.join("\n\n")}\n`;
}

export function groupHelp(path: string, group: CommandGroup): string {
  const rows = Object.entries(group.commands).map(([name, { summary }]): Row => [name, summary]);
  const sections = [
    `Usage: ${path} COMMAND [options]`,
    paragraphs(group.description),
    list("Commands", rows),
    `Run "${path} COMMAND --help" for a command's options.`,
  ];
  return `${sections.join("\n\n")}\n`;
}
