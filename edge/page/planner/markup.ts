// The planner's elements.
import { byId, create } from "../dom.ts";

function card(ariaLabel: string, ...content: Node[]): HTMLElement {
  return create("section", { className: "card", ariaLabel }, ...content);
}

function figure(id: string): HTMLElement {
  return create("div", { id, className: "figure" });
}

export function buildMarkup(): void {
  const source = card(
    "Layout",
    create("h2", {}, "Layout"),
    create(
      "label",
      { className: "drop" },
      create("input", { id: "layout-file", className: "unseen", type: "file" }),
      create("strong", {}, "Drop or choose a layout"),
      create("small", {}, "The JSON file that braggwind design takes"),
    ),
    create("fieldset", { id: "layouts", className: "buttons" }, create("legend", {}, "Or start from an example")),
  );
  const output = create(
    "div",
    { className: "output" },
    create("div", { className: "card status" }, create("p", { id: "verdict", role: "status" })),
    byId("planner-problem", HTMLElement),
    card(
      "Plan and expected error",
      create("div", { id: "plan-holder", className: "plan" }, figure("plan"), create("div", { id: "handles" })),
      create("ul", { id: "warnings", className: "warnings" }),
    ),
    Object.assign(card("Simulation", figure("simulation")), { id: "simulation-card", hidden: true }),
    card("Why a baseline helps", figure("scatter")),
  );
  const actions = Object.entries({
    optimize: "Find the best places",
    simulate: "Simulate this radar",
    "save-layout": "Download layout",
    "save-plan": "Download figure",
  }).map(([id, text]) => create("button", { id, type: "button" }, text));
  const help = "Drag a receiver on the plan, or tab to it and use the arrow keys. Shift takes larger steps.";
  const settings = card(
    "Receivers",
    create("h2", {}, "Receivers"),
    create("p", { id: "handle-help", className: "hint" }, help),
    create("div", { id: "positions" }),
    create("div", { className: "buttons" }, ...actions),
  );
  source.classList.add("source");
  settings.classList.add("settings");
  byId("planner-view", HTMLElement).append(create("div", { className: "view" }, source, output, settings));
}
