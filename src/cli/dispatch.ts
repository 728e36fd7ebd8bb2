// Finds the command that a line names, checks the line against it, and runs it.
import { BraggwindError } from "../errors.ts";
import { kebabCase, type OptionDefinition, optionsFromText } from "../options/definition.ts";
import { clip } from "../schema.ts";
import { parseArguments, suggestion } from "./arguments.ts";
import { type Command, type CommandGroup, EXIT_BAD_DATA, EXIT_WRONG_CALL, wrongCall } from "./command.ts";
import { aboutInput, readInput } from "./input.ts";
import { causeOf, log, showStatus, warn } from "./messages.ts";
import { checkWritable, outputPathOf, refuseToOverwrite, writeOutput } from "./output.ts";
import { refuseToReplaceData } from "./replace.ts";

const OUTPUT_OPTION: OptionDefinition = {
  type: "text",
  longest: 4096,
  summary: "Write to this file instead of standard output. The ending .gz compresses it.",
};
const PATTERN_HELP = " Fields such as {site}, {mode}, {date} and {hour} share the profiles out among files.";

function definitionsOf(command: Command): Record<string, OptionDefinition> {
  const lists = Object.entries(command.fileLists ?? {}).map(([name, summary]) => [name, { ...OUTPUT_OPTION, summary }]);
  const summary = OUTPUT_OPTION.summary + (command.takesOutputPattern ? PATTERN_HELP : "");
  return {
    ...Object.fromEntries(lists),
    ...(command.hasOutput && { output: { ...OUTPUT_OPTION, summary } }),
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
  if (command.takesOutputPattern && (await import("./output-pattern.ts")).isPattern(output)) return;
  refuseToOverwrite(output, inputs);
  checkWritable(output);
  await refuseToReplaceData(output, command.writesObservations);
}

async function runCommand(command: Command, words: readonly string[]): Promise<void> {
  const definitions = definitionsOf(command);
  const { operands, flags, fileLists } = parseArguments(words, definitions, Object.keys(command.fileLists ?? {}));
  const { output: outputText, ...options } = optionsFromText<Record<string, unknown>>(definitions, flags);
  checkOperands(command, operands);
  const output = outputPathOf(outputText as string | undefined);
  if (output !== undefined) await checkOutput(output, command, operands.concat(...Object.values(fileLists)));
  await command.run({
    operands,
    options,
    fileLists,
    output,
    read(path) {
      refuseToOverwrite(output, [path]);
      return readInput(path).catch((error) => Promise.reject(aboutInput(path, error)));
    },
    write: (content) => writeOutput(output, content),
  });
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
