import { execFileSync } from "node:child_process";

/** The built command's standard output, which the page's results are held against. */
export const command = (words, input?) =>
  execFileSync(process.execPath, ["dist/cli.js", ...words], { input, maxBuffer: 1 << 28, stdio: "pipe" });
