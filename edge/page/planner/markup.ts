// The planner's elements.
import { byId, create } from "../dom.ts";

const HANDLE_HELP =
  "Drag a receiver, or tab to it and use the arrow keys, with Shift for larger steps. The colours show what the " +
  "receiver last touched would give at each place: brighter is better.";
const TWIN_HELP =
  "The twin is a five-beam profiler with the same transmitter, antenna and air. Errors are of the horizontal wind, and " +
  "those within the target are bold.";

function card(id: string, ariaLabel: string, ...content: Node[]): HTMLElement {
  return create("section", { id, className: "card", ariaLabel }, ...content);
}

function box(id: string, className: string, ...content: Node[]): HTMLElement {
  return create("div", { id, className }, ...content);
}

function buttons(texts: Readonly<Record<string, string>>): HTMLElement[] {
  return Object.entries(texts).map(([id, text]) => create("button", { id, type: "button" }, text));
}

function toolbar(): HTMLElement {
  const files = buttons({
    "open-layout": "Open a layout",
    "save-layout": "Download layout",
    "save-plan": "Download figure",
  });
  return card(
    "planner-tools",
    "Layout",
    create(
      "div",
      { id: "layouts", className: "buttons", role: "group", ariaLabel: "Start from" },
      create("span", {}, "Start from"),
    ),
    create("div", { className: "buttons" }, ...buttons({ undo: "Undo", redo: "Redo" })),
    create(
      "div",
      { className: "buttons" },
      ...files,
      create("input", { id: "layout-file", type: "file", hidden: true }),
    ),
  );
}

function jobs(): HTMLElement {
  return card(
    "jobs",
    "Search and simulation",
    create(
      "div",
      { className: "buttons" },
      ...buttons({ optimize: "Find the best places", simulate: "Simulate this radar" }),
      create("progress", { id: "job-progress", ariaLabel: "Working", hidden: true }),
      create("button", { id: "stop-job", type: "button", hidden: true }, "Cancel"),
    ),
    create("div", { id: "job-status", role: "status" }),
    create("div", { id: "simulation-card", hidden: true }, box("simulation", "figure")),
    // They come and go with each edit, and so lie below the buttons.
    create("ul", { id: "warnings" }),
  );
}

/** The order is that of a phone's screen, and of the Tab key. */
export function buildMarkup(): void {
  const summary = card(
    "planner-summary",
    "Reach",
    create("div", { role: "status" }, create("p", { id: "verdict" }), create("p", { id: "twin-verdict" })),
    byId("planner-problem", HTMLElement),
  );
  const plan = card(
    "plan-card",
    "Plan and expected error",
    box("plan-holder", "", box("plan", "figure"), box("handles", "")),
    create("p", { id: "handle-help", className: "hint" }, HANDLE_HELP),
  );
  const levels = card(
    "levels-card",
    "Errors by height",
    create("h2", {}, "By height"),
    create("p", { id: "pulse-period", className: "hint" }),
    create("p", { className: "hint" }, TWIN_HELP),
    create("div", { id: "levels", tabIndex: 0, role: "group", ariaLabel: "Table of errors" }),
    create("ul", { id: "remedies", className: "hint" }),
  );
  const scatter = card("scatter-card", "Why a baseline helps", box("scatter", "figure"));
  const editor = box("editor-column", "", card("editor", "The radar"));
  byId("planner-view", HTMLElement).append(
    toolbar(),
    // An id of "planner" would make the address #planner skip the toolbar.
    box("planner-grid", "", summary, plan, jobs(), editor, levels, scatter),
  );
}
