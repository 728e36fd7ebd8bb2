import { expect, it } from "vitest";
import { loadKernels } from "../../src/kernel/load.ts";
import { retrieveWinds, validateObservation } from "../../src/mod.ts";
import { spectraRadar } from "../support/radars.ts";

const observation = validateObservation(spectraRadar({ wind: [8, -3, 0.2] }));

it("keeps no more WebAssembly memory after many calls than after one", async () => {
  const kernels = await loadKernels();
  await retrieveWinds(observation);
  const held = kernels.heldBytes;
  for (let call = 0; call < 200; call++) await retrieveWinds(observation);
  expect(held).toBeGreaterThan(0);
  expect(kernels.heldBytes).toBe(held);
});

it("gives the same winds after other work, and after a trap", async () => {
  const kernels = await loadKernels();
  const before = await retrieveWinds(observation);
  kernels.run((workspace) => workspace.bytes(workspace.reserve(1 << 22), 1 << 22).fill(0xff));
  expect(await retrieveWinds(observation)).toEqual(before);
  expect(() => kernels.run((workspace) => workspace.kernels.solveWinds(2 ** 30, 3, 2, 2 ** 30))).toThrow(
    WebAssembly.RuntimeError,
  );
  expect(await retrieveWinds(observation)).toEqual(before);
});
