// The browser's own range input, which reports while it moves.

import { component, element, setAttributes } from "./common.js";
import { Channel } from "./channel.js";

let made = 0;

class Slider {
  constructor(parent) {
    const id = `pesl1-slider-${++made}`;
    this.host = element("div", "pesl1-slider");
    this.label = element("label", "", { for: id });
    this.text = element("span", "pesl1-value", { "aria-hidden": true });
    this.mark = element("button", "pesl1-help", { type: "button", "aria-describedby": `${id}-help` });
    this.help = element("span", "pesl1-tip", { id: `${id}-help`, role: "tooltip" });
    this.input = element("input", "", { id, type: "range", "aria-describedby": `${id}-help` });
    this.mark.textContent = "?";
    this.host.append(this.label, this.text, this.mark, this.help, this.input);
    parent.append(this.host);
    this.channel = new Channel(this.host, () => this.showServerValue());
    this.listen();
  }

  listen() {
    const { input } = this;
    input.addEventListener("pointerdown", () => (this.held = true));
    input.addEventListener("input", () => this.moved());
    // A touch drag cancels its pointer at once, and ends with the touch.
    for (const end of ["pointerup", "touchend", "touchcancel", "blur"]) input.addEventListener(end, () => this.released());
    input.addEventListener("keydown", () => (this.held = false));
  }

  moved() {
    const { min, step, texts, follow } = this.data;
    const position = this.input.valueAsNumber;
    this.show(texts[Math.round((position - min) / step)]);
    if (!this.held) this.channel.sendKey(position);
    else if (follow) this.channel.send(position, false);
    else this.unsent = true;
  }

  released() {
    if (this.unsent) this.channel.send(this.input.valueAsNumber, true);
    this.held = this.unsent = false;
    this.channel.finish();
  }

  update(call) {
    const { label, help, min, max, step, name } = (this.data = call.data);
    this.host.dataset.name = name;
    this.label.textContent = label;
    this.help.textContent = help;
    this.mark.ariaLabel = "Help";
    this.mark.hidden = !help;
    Object.assign(this.input, { min, max, step });
    this.channel.update(call);
    this.showServerValue();
  }

  showServerValue() {
    if (this.channel.isMoving() || this.unsent) return;
    this.input.value = this.data.position;
    this.show(this.data.text);
  }

  show(text) {
    const { min, max } = this.data;
    this.text.textContent = text;
    setAttributes(this.input, { "aria-valuetext": text });
    this.input.style.setProperty("--filled", (this.input.valueAsNumber - min) / (max - min));
  }

  close() {
    this.channel.finish();
  }
}

export default component(Slider);
