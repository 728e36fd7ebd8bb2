import { readdirSync, readFileSync } from "node:fs";

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^licen[cs]e/i.test(file))
    .map((file) => readFileSync(`${folder}/${file}`, "utf8").trim());
  return `${name} ${version}\n\n${texts.join("\n\n") || license}\n`;
}

/** The licences of the packages in a bundle, which ask to travel with their code. `inputs` is keyed by path. */
export function noticesOf({ inputs }: { inputs: object }): string {
  const folders = Object.keys(inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path.replaceAll("\\", "/")) ?? [],
  );
  return [...new Set(folders)]
    .sort()
    .map(noticeOf)
    .join(`\n${"-".repeat(80)}\n\n`);
}
