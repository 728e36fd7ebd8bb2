// The file that the page's tests open, and what the command makes of it.
import { command } from "./command.ts";

export const file = command(["simulate", "profiler", "--minutes", "90", "--cycles", "18", "--bins", "64", "--clutter"]);

/** As for a file called site.json. */
export const windsWith = (...flags) => ({
  ...JSON.parse(command(["winds", "-", "--format", "json", ...flags], file)),
  inputs: ["site.json"],
});

export const result = windsWith();

/** The file with some of its members replaced. */
export const fileWith = (change) => JSON.stringify({ ...JSON.parse(file), ...change });

export const { dwells } = JSON.parse(file);

export async function withFile(opening, content = file) {
  const page = await opening;
  await page.drop({ "site.json": content });
  await page.reach("done", "site.json");
  return page;
}
