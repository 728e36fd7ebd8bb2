import { defineConfig } from "vitest/config";

/** It installs and builds the package from nothing, which takes minutes, so `npm run test:install` runs it apart. */
const INSTALL = "test/package/install.test.ts";

export default defineConfig({
  test: {
    maxWorkers: "100%",
    // The timeouts only catch hangs: speed is measured in bench/.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      { extends: true, test: { name: "suite", include: ["test/**/*.test.ts"], exclude: [INSTALL] } },
      { extends: true, test: { name: "install", include: [INSTALL] } },
    ],
  },
});
