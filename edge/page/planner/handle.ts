// A receiver's controls: a handle on the plan for pointer and arrow keys, and two fields for exact numbers.
import type { Position } from "../../../src/design/ground.ts";
import { byId, create } from "../dom.ts";
import type { PanelView } from "../figure-view.ts";

const ARROWS: Readonly<Record<string, Position>> = {
  ArrowRight: { east: 1, north: 0 },
  ArrowLeft: { east: -1, north: 0 },
  ArrowUp: { east: 0, north: 1 },
  ArrowDown: { east: 0, north: -1 },
};
const SHIFT_STEPS = 10;

/** What a handle needs of the planner. */
export interface Plan {
  /** The map as it is drawn now. */
  panel(): PanelView;
  /** Metres of one key press, and of the grid that dragging snaps to. */
  step(): number;
  /** The receiver is about to be moved. */
  select(name: string): void;
  /** `isExact` lets it leave the map, which then grows. */
  move(name: string, position: Position, isExact?: boolean): void;
}

export class ReceiverHandle {
  readonly name: string;
  readonly #plan: Plan;
  readonly #handle = create("button", { type: "button", className: "handle" });
  readonly #east = create("input", { type: "number", step: "any" });
  readonly #north = create("input", { type: "number", step: "any" });
  #position: Position = { east: 0, north: 0 };

  constructor(name: string, plan: Plan) {
    this.name = name;
    this.#plan = plan;
    this.#handle.setAttribute("aria-describedby", "handle-help");
    this.#handle.onfocus = () => plan.select(name);
    this.#handle.onpointerdown = (event) => this.#drag(event);
    this.#handle.onkeydown = (event) => this.#press(event);
    const fields = [create("label", {}, "East (m)", this.#east), create("label", {}, "North (m)", this.#north)];
    const group = create("fieldset", { className: "position" }, create("legend", {}, name), ...fields);
    group.onchange = () => this.#type();
    byId("handles", HTMLElement).append(this.#handle);
    byId("positions", HTMLElement).append(group);
  }

  show(position: Position): void {
    this.#position = position;
    const [east, north] = [position.east, position.north].map((metres) => String(Number(metres.toFixed(1))));
    [this.#east.value, this.#north.value] = [east, north];
    this.#handle.setAttribute("aria-label", `Receiver ${this.name}, ${east} m east and ${north} m north`);
    const holder = byId("plan-holder", HTMLElement).getBoundingClientRect();
    const [x, y] = this.#plan.panel().placeOf(position.east, position.north);
    this.#handle.style.left = `${x - holder.left}px`;
    this.#handle.style.top = `${y - holder.top}px`;
  }

  #drag(start: PointerEvent): void {
    const handle = this.#handle;
    const [x, y] = this.#plan.panel().placeOf(this.#position.east, this.#position.north);
    const snap = (metres: number): number => Math.round(metres / this.#plan.step()) * this.#plan.step();
    // Safari gives a button no focus on a press.
    handle.focus({ preventScroll: true });
    handle.setPointerCapture(start.pointerId);
    handle.onpointermove = ({ clientX, clientY }) => {
      const [east, north] = this.#plan.panel().valuesAt(x + clientX - start.clientX, y + clientY - start.clientY);
      this.#plan.move(this.name, { east: snap(east), north: snap(north) });
    };
    handle.onlostpointercapture = () => {
      handle.onpointermove = null;
    };
  }

  #press(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow || event.altKey || event.metaKey) return;
    event.preventDefault();
    const step = this.#plan.step() * (event.shiftKey ? SHIFT_STEPS : 1);
    const { east, north } = this.#position;
    this.#plan.move(this.name, { east: east + step * arrow.east, north: north + step * arrow.north });
  }

  #type(): void {
    const [east, north] = [this.#east.valueAsNumber, this.#north.valueAsNumber];
    if (Number.isFinite(east) && Number.isFinite(north)) this.#plan.move(this.name, { east, north }, true);
    else this.show(this.#position);
  }
}
