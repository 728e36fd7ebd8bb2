// The page's entry: two views, chosen by the address's fragment so that Back works and the planner can be linked to.
import { byId } from "./dom.ts";
import { onFilesDropped } from "./files.ts";
import type { PlannerView } from "./planner/view.ts";
import { describeError, showProblem } from "./problem.ts";
import { WindsView } from "./winds/view.ts";

const winds = new WindsView(openInPlanner);
let planner: Promise<PlannerView> | undefined;

function currentView(): "winds" | "planner" {
  // The planner keeps its layout in the rest of the fragment.
  return location.hash.startsWith("#planner") ? "planner" : "winds";
}

async function startPlanner(): Promise<PlannerView> {
  const { PlannerView } = await import("./planner/view.ts");
  return new PlannerView();
}

async function openInPlanner(files: readonly File[]): Promise<void> {
  if (currentView() !== "planner") location.hash = "#planner";
  planner ??= startPlanner();
  await (await planner).openFiles(files);
}

function fail(error: unknown): void {
  if (currentView() === "winds") winds.fail(error);
  else showProblem(byId("planner-problem", HTMLElement), describeError(error));
}

function showView(): void {
  for (const view of ["winds", "planner"]) {
    byId(`${view}-view`, HTMLElement).hidden = view !== currentView();
    const link = byId(`${view}-link`, HTMLElement);
    if (view === currentView()) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  }
  if (currentView() === "planner") {
    planner ??= startPlanner();
    planner.catch(fail);
  }
}

onFilesDropped(async (files, target) => {
  if (currentView() === "winds") winds.takeDrop(files, target);
  else await openInPlanner(files);
}, fail);
addEventListener("hashchange", showView);
showView();
