// `braggwind design`: plan a radar before building it.
import { EXAMPLE_NAMES } from "../../design/examples.ts";
import {
  DESIGN_ACTIONS,
  DESIGN_FORMATS,
  type DesignAction,
  type DesignWriteOptions,
  runDesign,
} from "../../design/run.ts";
import type { Command, CommandEntry, CommandGroup } from "../command.ts";
import { layoutOperand } from "../design-layout.ts";
import { chooseFormat } from "../format.ts";
import { warn } from "../messages.ts";

const LAYOUT_HELP = `LAYOUT is a layout file or the name of an example: ${EXAMPLE_NAMES.join(", ")}.`;

function entry(action: DesignAction, description: string, examples: readonly string[]): CommandEntry {
  const { summary, needsLayout, options } = DESIGN_ACTIONS[action];
  const command: Command<DesignWriteOptions> = {
    description: needsLayout ? `${description} ${LAYOUT_HELP}` : description,
    ...(needsLayout ? { operands: { name: "LAYOUT", least: 1, most: 1 } } : {}),
    options,
    hasOutput: true,
    examples,
    async run(call) {
      const format = chooseFormat(call, DESIGN_FORMATS);
      const layout = needsLayout ? await layoutOperand(call, call.operands[0]) : undefined;
      const warnings: string[] = [];
      await call.write(await runDesign(action, layout, { ...call.options, format }, (text) => warnings.push(text)));
      // They come last, where a long table does not push them off the screen.
      for (const warning of warnings) warn(warning);
    },
  };
  return { summary, load: async () => ({ command }) };
}

export const command: CommandGroup = {
  description: "Plans a radar before it is built: what a remote receiver gains, and where it should stand.",
  commands: {
    compare: entry(
      "compare",
      "Gives the ratios of a bistatic radar to a monostatic one at mid-path that views the same volume: " +
        "power, SNR and resolution. It also gives the wavelength, pulse and least antenna that keep the monostatic resolution and power at that angle.",
      ["braggwind design compare --scatter-angle 60 --wavelength-ratio 0.125 --pulse-ratio 0.5"],
    ),
    evaluate: entry(
      "evaluate",
      "Gives the heights over which the horizontal error stays under a target, the errors of u, v and w and what " +
        "limits them, and each link's scatter volume, power, noise and detectability. It warns where an assumption fails.",
      ["braggwind design evaluate hybrid", "braggwind design evaluate my-radar.json --output plan.svg"],
    ),
    optimize: entry(
      "optimize",
      "Moves the sites that only receive so that the most heights have a horizontal error under the target, and " +
        "then so that the error there is least. It keeps every height that the layout reaches as given. Its JSON " +
        "result can be given wherever a layout is wanted.",
      ["braggwind design optimize my-radar.json --max-baseline 3000 --highest 2000 --output best.json"],
    ),
  },
};
