// A line across a plot that can be dragged, or moved by keys, from one of the server's stops to another.

import { axisOf, element, setAttributes } from "./common.js";
import { Grip, within } from "./grip.js";

const KEY_STEPS = {
  ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 10, PageDown: -10, End: Infinity, Home: -Infinity,
};

const pixel = (axis, value) => axis._offset + axis.d2p(value);

function nearest(stops, distance) {
  return stops.reduce((best, stop) => (Math.abs(distance(stop)) < Math.abs(distance(best)) ? stop : best));
}

export class Handle extends Grip {
  constructor(host, plot, channel) {
    super(plot, channel, "pesl1-grip");
    this.bar = element("div", "pesl1-handle");
    this.twin = element("div", "pesl1-handle"); // the mirror image, at −value
    this.note = element("div", "pesl1-note");
    this.bar.append(this.grip);
    host.append(this.note, this.bar, this.twin);
    for (const bar of [this.bar, this.twin]) bar.addEventListener("pointerdown", (event) => this.grab(event));
  }

  get vertical() {
    return this.spec.axis.startsWith("x");
  }

  update(spec) {
    super.update(spec);
    this.grip.textContent = spec.text;
    this.note.textContent = spec.note;
    setAttributes(this.grip, {
      "aria-orientation": this.vertical ? "horizontal" : "vertical",
      "aria-valuemin": spec.stops[0],
      "aria-valuemax": spec.stops.at(-1),
      "aria-valuenow": spec.value,
    });
  }

  place() {
    const along = axisOf(this.plot, this.spec.axis);
    const across = axisOf(this.plot, this.spec.across);
    const [at, from, size] = this.vertical ? ["left", "top", "height"] : ["top", "left", "width"];
    for (const [bar, value] of [[this.bar, this.value], [this.twin, -this.value]]) {
      const position = within(pixel(along, value), along._offset, along._offset + along._length);
      bar.dataset.vertical = this.vertical;
      bar.style.cssText = `${at}: ${position}px; ${from}: ${across._offset}px; ${size}: ${across._length}px`;
      bar.style.setProperty("--colour", this.spec.colour);
    }
    const [x, y] = this.vertical ? [along, across] : [across, along];
    this.note.style.cssText = `left: ${x._offset + x._length}px; top: ${y._offset}px`;
    this.twin.hidden = !this.spec.mirrored;
  }

  // The axis is the one at the start, so a redraw cannot pull the handle away.
  follower(down) {
    const side = down.currentTarget === this.twin ? -1 : 1;
    const axis = axisOf(this.plot, this.spec.axis);
    const pointer = (event) => (this.vertical ? event.clientX : event.clientY);
    const offset = pixel(axis, side * this.value) - pointer(down);
    return (event) => {
      if (pointer(event) === pointer(down)) return this.value;
      return nearest(this.spec.stops, (stop) => pixel(axis, side * stop) - pointer(event) - offset);
    };
  }

  afterKey({ key }) {
    const steps = KEY_STEPS[key];
    if (!steps) return;
    const ahead = this.spec.stops.filter((stop) => (steps > 0 ? stop > this.value : stop < this.value));
    if (steps < 0) ahead.reverse();
    return ahead[Math.min(Math.abs(steps), ahead.length) - 1] ?? this.value;
  }

  remove() {
    for (const part of [this.note, this.bar, this.twin]) part.remove();
  }
}
