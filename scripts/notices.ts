import { readdirSync, readFileSync } from "node:fs";
import type { OutputAsset, OutputChunk } from "rolldown";

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^licen[cs]e/i.test(file))
    .map((file) => readFileSync(`${folder}/${file}`, "utf8").trim());
  return `${name} ${version}\n\n${texts.join("\n\n") || license}\n`;
}

/** The licences of the packages in a bundle, which ask to travel with their code. */
export function noticesOf(output: readonly (OutputChunk | OutputAsset)[]): string {
  const paths = output.flatMap((file) => (file.type === "chunk" ? file.moduleIds : []));
  const folders = paths.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path.replaceAll("\\", "/")) ?? []);
  return [...new Set(folders)]
    .sort()
    .map(noticeOf)
    .join(`\n${"-".repeat(80)}\n\n`);
}
