// The part of a chart that a visitor takes hold of, by pointer or by keys. Handle and Pin extend it with:
//   place()          put the elements where `value` is;
//   follower(down)   a function from each later pointer event of a drag to a value;
//   afterKey(event)  the value that a key leads to, or nothing for a key without a meaning.

import { element, setAttributes } from "./common.js";

export const within = (value, low, high) => Math.min(Math.max(value, low), high);

export class Grip {
  constructor(plot, channel, className) {
    Object.assign(this, { plot, channel });
    this.grip = element("div", className, { role: "slider", tabindex: 0 });
    this.grip.addEventListener("keydown", (event) => this.press(event));
    this.grip.addEventListener("blur", () => channel.finish());
  }

  // While the server has not seen the last move, its value is an old one.
  update(spec) {
    this.spec = spec;
    if (!this.channel.isMoving(spec.name)) this.value = spec.value;
    this.grip.dataset.name = spec.name;
    setAttributes(this.grip, { "aria-label": spec.label, "aria-valuetext": spec.text });
    this.place();
  }

  grab(down) {
    down.preventDefault();
    this.grip.focus({ preventScroll: true });
    const [target, follow, ended] = [down.currentTarget, this.follower(down), new AbortController()];
    const listen = (type, listener) => target.addEventListener(type, listener, { signal: ended.signal });
    target.setPointerCapture(down.pointerId);
    listen("pointermove", (event) => this.moveTo(follow(event)) && this.channel.send(this.report(), false));
    listen("lostpointercapture", () => {
      ended.abort();
      this.channel.finish();
    });
  }

  press(event) {
    const value = this.afterKey(event);
    if (value === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    if (this.moveTo(value)) this.channel.sendKey(this.report());
  }

  // Returns whether that is another place. A value is a number, or a pair of them.
  moveTo(value) {
    if (String(value) === String(this.value)) return false;
    this.value = value;
    this.place();
    return true;
  }

  report() {
    return { handle: this.spec.name, at: this.value };
  }
}
