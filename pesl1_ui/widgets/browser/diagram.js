// The buttons that save a lesson's diagram, which stands just before them on the page.

import { component } from "./common.js";
import { FONT, INK, saveButtons } from "./save.js";

const MARGIN = 12;

class Diagram {
  constructor(parent) {
    this.parent = parent;
    parent.append(saveButtons(() => this.picture()));
  }

  update({ data }) {
    this.name = data.name;
  }

  picture() {
    const svg = this.parent.closest(".st-key-diagram").querySelector(".pesl1-diagram svg").cloneNode(true);
    const [x, y, width, height] = svg.getAttribute("viewBox").split(" ").map(Number);
    const box = { x: x - MARGIN, y: y - MARGIN, width: width + 2 * MARGIN, height: height + 2 * MARGIN };
    const ground = document.createElementNS(svg.namespaceURI, "rect");
    for (const [name, value] of Object.entries({ ...box, fill: "white", stroke: "none" })) ground.setAttribute(name, value);
    svg.prepend(ground);
    const look = { viewBox: Object.values(box).join(" "), width: box.width, height: box.height, color: INK, "font-family": FONT, "font-size": 15 };
    for (const [name, value] of Object.entries(look)) svg.setAttribute(name, value);
    svg.removeAttribute("style");
    return { svg, name: this.name, title: svg.ariaLabel };
  }
}

export default component(Diagram);
