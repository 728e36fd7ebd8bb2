// A receiver's handle on the plan, for the pointer and the arrow keys.
import type { Position } from "../../../src/design/internal.ts";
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
  move(name: string, position: Position): void;
  /** The pointer or the key has been let go. */
  endGesture(): void;
}

export class ReceiverHandle {
  readonly name: string;
  readonly #plan: Plan;
  readonly #handle = create("button", { type: "button", className: "handle" });
  #position: Position = { east: 0, north: 0 };

  constructor(name: string, plan: Plan) {
    this.name = name;
    this.#plan = plan;
    this.#handle.setAttribute("aria-describedby", "handle-help");
    this.#handle.onfocus = () => plan.select(name);
    this.#handle.onpointerdown = (event) => this.#drag(event);
    this.#handle.onkeydown = (event) => this.#press(event);
    this.#handle.onkeyup = () => plan.endGesture();
    byId("handles", HTMLElement).append(this.#handle);
  }

  show(position: Position): void {
    this.#position = position;
    const [east, north] = [position.east, position.north].map((metres) => String(Number(metres.toFixed(1))));
    this.#handle.setAttribute("aria-label", `Receiver ${this.name}, ${east} m east and ${north} m north`);
    const holder = byId("plan-holder", HTMLElement).getBoundingClientRect();
    const [x, y] = this.#plan.panel().placeOf(position.east, position.north);
    this.#handle.style.left = `${x - holder.left}px`;
    this.#handle.style.top = `${y - holder.top}px`;
  }

  #drag(start: PointerEvent): void {
    const handle = this.#handle;
    const from = this.#position;
    // The scale is taken once, since the plan may shift on the screen when the words above it wrap.
    const [[left], [right]] = [0, 1].map((x) => this.#plan.panel().valuesAt(x, 0));
    const metresPerPixel = right - left;
    const snap = (metres: number): number => Math.round(metres / this.#plan.step()) * this.#plan.step();
    // Safari gives a button no focus on a press.
    handle.focus({ preventScroll: true });
    handle.setPointerCapture(start.pointerId);
    handle.onpointermove = ({ clientX, clientY }) => {
      const east = from.east + metresPerPixel * (clientX - start.clientX);
      const north = from.north - metresPerPixel * (clientY - start.clientY);
      this.#plan.move(this.name, { east: snap(east), north: snap(north) });
    };
    handle.onlostpointercapture = () => {
      handle.onpointermove = null;
      this.#plan.endGesture();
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
}
