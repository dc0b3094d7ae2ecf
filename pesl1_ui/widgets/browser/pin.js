// A point of a plot that can be dragged, or moved by keys, on the server's grid.

import { axisOf, setAttributes } from "./common.js";
import { Grip, within } from "./grip.js";

const KEY_STEPS = {
  ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1], PageUp: [0, 10], PageDown: [0, -10],
};
const RAIL_ENDS = { Home: "low", End: "high" };
const STEPS_WITH_SHIFT = 10;

export class Pin extends Grip {
  constructor(host, plot, channel) {
    super(plot, channel, "pesl1-grip pesl1-pin");
    this.removed = new AbortController();
    host.append(this.grip);
    this.grip.addEventListener("pointerdown", (event) => this.grab(event));
    plot.addEventListener("click", (event) => this.jump(event), { signal: this.removed.signal });
  }

  get axes() {
    return [axisOf(this.plot, "x"), axisOf(this.plot, "y")];
  }

  // A pin on a rail moves only up and down.
  get onRail() {
    return this.spec.low[0] === this.spec.high[0];
  }

  update(spec) {
    super.update(spec);
    Object.assign(this.grip.dataset, { symbol: spec.symbol, rail: this.onRail });
    const k = this.onRail ? 1 : 0; // the coordinate that a screen reader is told
    setAttributes(this.grip, { "aria-valuemin": spec.low[k], "aria-valuemax": spec.high[k], "aria-valuenow": spec.value[k] });
  }

  place() {
    const [left, top] = this.axes.map((axis, k) => axis._offset + within(axis.d2p(this.value[k]), 0, axis._length));
    this.grip.style.cssText = `left: ${left}px; top: ${top}px; --colour: ${this.spec.colour}`;
  }

  // The axes are those at the start, so a redraw cannot pull the pin away.
  follower(down) {
    const axes = this.axes;
    const start = axes.map((axis, k) => axis.d2p(this.value[k]));
    return (event) => {
      const moved = [event.clientX - down.clientX, event.clientY - down.clientY];
      if (!moved.some(Boolean)) return this.value;
      return this.snapped(axes.map((axis, k) => axis.p2d(within(start[k] + moved[k], 0, axis._length))));
    };
  }

  // A click or a tap on the plot brings a free pin there.
  jump({ clientX, clientY, target }) {
    if (this.onRail || !target.closest(".draglayer")) return;
    const { left, top } = this.plot.getBoundingClientRect();
    const pixels = [clientX - left, clientY - top];
    const point = this.axes.map((axis, k) => axis.p2d(pixels[k] - axis._offset));
    if (this.moveTo(this.snapped(point))) this.channel.send(this.report(), true);
  }

  afterKey({ key, shiftKey }) {
    if (this.onRail && RAIL_ENDS[key]) return this.spec[RAIL_ENDS[key]];
    if (!KEY_STEPS[key]) return;
    const [right, up] = KEY_STEPS[key].map((count) => count * this.spec.step * (shiftKey ? STEPS_WITH_SHIFT : 1));
    const [x, y] = this.value;
    return this.snapped(this.onRail ? [x, y + up + right] : [x + right, y + up]);
  }

  snapped(point) {
    const { step, low, high } = this.spec;
    return point.map((value, k) => within(Math.round(value / step) * step, low[k], high[k]));
  }

  remove() {
    this.removed.abort();
    this.grip.remove();
  }
}
