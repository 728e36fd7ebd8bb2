// Skips a build step whose inputs have not changed. It goes by content, since a checkout changes files' times.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export interface Step {
  readonly name: string;
  /** Files and folders. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

function filesIn(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

function digestOf(paths: readonly string[]): string {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesIn)) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

export async function whenStale({ name, inputs, outputs }: Step, run: () => Promise<void>): Promise<void> {
  const stamp = `build/${name}.sha256`;
  const digest = digestOf([...inputs, "package-lock.json"]);
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, "utf8") === digest) return;
  console.error(`Building the ${name}...`);
  mkdirSync("build", { recursive: true });
  rmSync(stamp, { force: true });
  await run();
  writeFileSync(stamp, digest);
}
