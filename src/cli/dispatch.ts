// Finds the command that a line names, checks the line against it, and runs it.

import { BraggwindError } from "../errors.ts";
import { kebabCase, type OptionDefinition, optionsFromText } from "../options/definition.ts";
import { suggestion } from "../options/suggestion.ts";
import { clip } from "../schema.ts";
import { type Arguments, parseArguments } from "./arguments.ts";
import {
  type Call,
  type Command,
  type CommandGroup,
  EXIT_BAD_DATA,
  EXIT_WRONG_CALL,
  type Member,
  wrongCall,
} from "./command.ts";
import { aboutInput, readInput } from "./input.ts";
import { causeOf, log, reportBadData, showStatus, speakingFor, warn } from "./messages.ts";
import { checkWritable, outputPathOf, refuseToOverwrite, writeOutput } from "./output.ts";
import { refuseToReplaceData } from "./replace.ts";
import { isPattern } from "./store/pattern.ts";

const OUTPUT_OPTION: OptionDefinition = {
  type: "text",
  longest: 4096,
  summary: "Write to this file instead of standard output. The ending .gz compresses it.",
};
const STATION_OPTION: OptionDefinition = {
  type: "text",
  longest: 4096,
  summary:
    "A station file in TOML or JSON, whose options hold where no flag is given; or a folder of them, to run each.",
};
const PATTERN_HELP = " Fields such as {site}, {mode}, {date} and {hour} share the profiles out among files.";

type Line = Pick<Arguments, "operands" | "fileLists"> & { readonly flags: { readonly output?: string } };

function definitionsOf(command: Command): Record<string, OptionDefinition> {
  const lists = Object.entries(command.fileLists ?? {}).map(([name, summary]) => [name, { ...OUTPUT_OPTION, summary }]);
  const summary = OUTPUT_OPTION.summary + (command.takesOutputPattern ? PATTERN_HELP : "");
  return {
    ...Object.fromEntries(lists),
    ...(command.hasOutput && { output: { ...OUTPUT_OPTION, summary } }),
    station: STATION_OPTION,
    ...command.options,
  };
}

function asksForHelp(words: readonly string[]): boolean {
  const end = words.indexOf("--");
  return words.slice(0, end < 0 ? undefined : end).some((word) => word === "--help" || word === "-h");
}

function checkOperands(
  { operands: { name, least, most } = { name: "", least: 0, most: 0 } }: Command,
  given: string[],
): void {
  if (given.length < least) throw wrongCall(`${name} is missing. Name a file, or - for standard input.`);
  if (given.length > most) {
    const taken = most === 0 ? "only options" : `at most ${most} ${name}`;
    throw wrongCall(`"${clip(given[most])}" was not expected: this command takes ${taken}.`);
  }
}

async function checkOutput(output: string, command: Command, inputs: readonly string[]): Promise<void> {
  // A pattern's files are checked as they are written.
  if (command.takesOutputPattern && isPattern(output)) return;
  refuseToOverwrite(output, inputs);
  checkWritable(output);
  await refuseToReplaceData(output, command.writesObservations);
}

async function callOf(command: Command, line: Line, stationPath: string | undefined): Promise<Call<object>> {
  const { output: outputText, ...typed } = line.flags;
  const stations = stationPath === undefined ? undefined : await import("./station.ts");
  const station = stationPath === undefined ? undefined : await stations?.loadStation(stationPath);
  const readsRadar = /^(FILE|FOLDER)$/.test(command.operands?.name ?? "");
  const operands = line.operands.length === 0 && readsRadar && station?.input ? [station.input] : line.operands;
  checkOperands(command, operands);
  const output = outputPathOf(outputText);
  const inputs = operands.concat(...Object.values(line.fileLists), stationPath ?? []);
  if (output !== undefined) await checkOutput(output, command, inputs);
  return {
    ...line,
    operands,
    options: { ...(station && stations?.optionsFor({ ...command.options }, station)), ...typed },
    station,
    output,
    read(path) {
      refuseToOverwrite(output, [path]);
      return readInput(path).catch((error) => Promise.reject(aboutInput(path, error)));
    },
    write: (content) => writeOutput(output, content),
  };
}

/** One station's trouble does not stop another. The exit status is the worst of theirs. */
async function runInTurn(command: Command, members: readonly Member<object>[]): Promise<void> {
  let worst = 0;
  for (const { name, call } of members) {
    process.exitCode = 0;
    await speakingFor(name, () =>
      call()
        .then((own) => command.run(own))
        .catch((error) => reportBadData(causeOf(error))),
    );
    worst = Math.max(worst, Number(process.exitCode));
  }
  process.exitCode = worst;
}

async function runCommand(command: Command, words: readonly string[]): Promise<void> {
  const definitions = definitionsOf(command);
  const parsed = parseArguments(words, definitions, Object.keys(command.fileLists ?? {}));
  const { station, ...flags } = optionsFromText<Record<string, string>>(definitions, parsed.flags);
  const line = { ...parsed, flags };
  const network = station === undefined ? undefined : (await import("./station.ts")).stationsIn(station);
  if (!network) return command.run(await callOf(command, line, station));
  if (
    parsed.operands.length > 0 ||
    (flags.output !== undefined && !(command.takesOutputPattern && flags.output.includes("{site}")))
  ) {
    throw wrongCall("With a folder of stations, each names its own input. A shared --output needs {site}.");
  }
  const members = network.map(({ name, path }) => ({ name, call: () => callOf(command, line, path) }));
  return command.runNetwork ? command.runNetwork(members, flags) : runInTurn(command, members);
}

/** The library names an option as `maxError`; the user typed `--max-error`. */
function inFlagSpelling({ message, field }: BraggwindError, command: Command | CommandGroup): string {
  if (!field || "commands" in command || !message.startsWith(`${field}:`)) return message;
  const name = kebabCase(field.replace(/\[.*/, ""));
  const isFlag = Object.keys(definitionsOf(command)).some((known) => kebabCase(known) === name.replace(/^no-/, ""));
  return isFlag ? `--${name}${message.slice(field.length)}` : message;
}

async function showHelp(path: string, command: Command | CommandGroup): Promise<void> {
  const { commandHelp, groupHelp } = await import("./help.ts");
  const text = "commands" in command ? groupHelp(path, command) : commandHelp(path, command, definitionsOf(command));
  await writeOutput(undefined, text);
}

async function follow(path: string, command: Command | CommandGroup, words: readonly string[]): Promise<void> {
  if (!("commands" in command)) return asksForHelp(words) ? showHelp(path, command) : runCommand(command, words);
  const [word, ...rest] = words;
  if ((word === "--version" || word === "-V") && command.version)
    return writeOutput(undefined, `${await command.version()}\n`);
  if (word === "help") return follow(path, command, [...rest, "--help"]);
  if (word !== undefined && Object.hasOwn(command.commands, word)) {
    return dispatch(`${path} ${word}`, (await command.commands[word].load()).command, rest);
  }
  if (word === undefined) process.exitCode = EXIT_WRONG_CALL;
  if (word === undefined || asksForHelp([word])) return showHelp(path, command);
  const names = Object.keys(command.commands);
  throw wrongCall(`"${clip(word)}" is not a command.${suggestion(word, names) || ` Choose from ${names.join(", ")}.`}`);
}

/** Runs the command that `words` name below `path`. A failure is printed, and sets the exit status. */
export async function dispatch(path: string, command: Command | CommandGroup, words: readonly string[]): Promise<void> {
  try {
    await follow(path, command, words);
  } catch (error) {
    const isWrongCall = error instanceof BraggwindError && error.code === "invalid-option";
    warn(isWrongCall ? inFlagSpelling(error, command) : causeOf(error));
    if (isWrongCall) log(`Run "${path} --help" for help.`);
    process.exitCode = isWrongCall ? EXIT_WRONG_CALL : EXIT_BAD_DATA;
  } finally {
    showStatus();
  }
}
