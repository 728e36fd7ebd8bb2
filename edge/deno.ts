// The entry for `deno serve`.
import { createApp, SERVER_LIMITS } from "./mod.ts";
import { pageFolder } from "./page-folder.ts";
import { optionsFromVariables } from "./settings.ts";

const { fetch } = createApp({
  ...optionsFromVariables(Deno.env.toObject(), SERVER_LIMITS),
  page: pageFolder(new URL("../dist/page/", import.meta.url)),
});

export default { fetch };
