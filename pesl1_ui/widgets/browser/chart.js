// A Plotly chart that is redrawn in place, so it keeps its zoom and camera.

import { component, element, load } from "./common.js";
import { Handle } from "./handle.js";
import { Pin } from "./pin.js";
import { Channel } from "./channel.js";
import { chartPicture } from "./chart_picture.js";
import { saveButtons } from "./save.js";
import { Steady } from "./steady.js";
import { shareTouches } from "./touch.js";

const OFF_SCREEN_MS = 200; // a chart that nobody sees is redrawn once the changes pause
const YIELD_MS = 50; // by then the charts that came with this one have been painted
const ZOOM = /^[xy]axis\d*\.range\[/;
// On a phone a legend has small type, and scrolls rather than take more than a share of the height.
const PHONE_WIDTH = 480;
const SMALL_LEGEND = { maxheight: 0.25, tracegroupgap: 0 };
const CLEAR = "rgba(0, 0, 0, 0)";

let plotly = null;
let webGL = null;

const hasWebGL = () => (webGL ??= Boolean(document.createElement("canvas").getContext("webgl")));

class Chart {
  constructor(parent, root) {
    this.root = root;
    this.host = element("div", "pesl1-chart stPlotlyChart", { role: "figure" });
    this.plot = element("div", "pesl1-plot");
    this.reset = element("button", "pesl1-reset", { type: "button", hidden: "" });
    this.reset.textContent = "Reset view";
    this.reset.addEventListener("click", () => this.resetView());
    this.host.append(this.plot, this.reset, saveButtons(() => this.picture()));
    parent.append(this.host);
    this.handles = new Map();
    this.steady = new Steady();
    this.resets = 0;
    this.channel = new Channel(this.host, () => this.placeHandles());
    this.sizes = new ResizeObserver(() => this.drawn && this.draw());
    this.sizes.observe(this.host);
    shareTouches(this.plot);
  }

  async update(call) {
    if (this.data && this.data.name !== call.data.name) this.forgetView(); // another chart has taken this place
    this.data = call.data.flat && !hasWebGL() ? { ...call.data, figure: call.data.flat } : call.data;
    this.channel.update(call);
    this.host.ariaLabel = call.data.alt;
    this.host.dataset.name = call.data.name;
    this.host.dataset.drawing = "";
    await (plotly ??= load("script", { src: this.root + call.data.plotly }));
    clearTimeout(this.later);
    if (this.drawn && !this.isOnScreen()) this.later = setTimeout(() => this.draw(), OFF_SCREEN_MS);
    else if (this.drawn && call.data.yields && !("moving" in this.host.dataset)) this.later = setTimeout(() => this.draw(), YIELD_MS);
    else await this.draw();
  }

  async picture() {
    await this.draw();
    return chartPicture(this.plot, this.data);
  }

  isOnScreen() {
    const { top, bottom } = this.host.getBoundingClientRect();
    return bottom > 0 && top < window.innerHeight;
  }

  async draw() {
    const { figure } = this.data;
    const look = this.look();
    const wanted = JSON.stringify(look) + figure;
    if (wanted !== this.drawn) {
      this.drawn = wanted;
      if (look.width > 0) this.drawing = this.paint(JSON.parse(figure), look);
    }
    this.placeHandles();
    await this.drawing;
    this.placeHandles();
    if (this.data.figure === figure) delete this.host.dataset.drawing;
  }

  paint({ data, layout: given }, look) {
    const layout = { ...given, ...look, font: { ...given.font, ...look.font } };
    if (innerWidth < PHONE_WIDTH) layout.legend = { ...layout.legend, ...SMALL_LEGEND, font: { ...layout.legend?.font, size: 11 } };
    const swapping = this.steady.redraw(this.plot, data, layout);
    if (swapping) return swapping;
    const isFirst = !this.plot.on;
    this.keepCamera(layout);
    // Plotly sizes a scene by its height, and would cut the sides off one that is taller than wide.
    const spare = Math.max(1 - look.width / look.height, 0) / 2;
    if (layout.scene) layout.scene = { ...layout.scene, domain: { y: [spare, 1 - spare] } };
    const drawing = Plotly.react(this.plot, data, layout, { ...this.data.config, displayModeBar: false });
    if (isFirst) this.listen();
    return drawing;
  }

  // A scene that was turned stays so until its view is reset. Plotly's own memory (`uirevision`) will not do: it misses
  // a drag that ends beside the chart, and it mixes the coordinates of a turned camera with those of a new one.
  keepCamera(layout) {
    const scene = this.plot._fullLayout?.scene?._scene;
    if (!scene || !layout.scene) return;
    scene.saveLayout(this.plot.layout); // so that Plotly knows where the camera is now, and sees a reset as a change
    const camera = this.reset.hidden ? layout.scene.camera : scene.getCamera();
    layout.scene = { ...layout.scene, camera, uirevision: false };
  }

  // The part of the layout that only the browser knows.
  look() {
    const style = getComputedStyle(this.host);
    const paper = style.getPropertyValue("--st-background-color");
    return {
      width: this.host.clientWidth,
      height: this.host.clientHeight,
      uirevision: this.resets + 1,
      font: { family: style.fontFamily },
      paper_bgcolor: CLEAR,
      plot_bgcolor: CLEAR,
      hoverlabel: { bgcolor: paper, font: { color: style.color } },
    };
  }

  listen() {
    const report = (kind, value) => this.data.reports.includes(kind) && this.channel.send({ [kind]: value }, true);
    this.plot.on("plotly_click", ({ points: [{ x, y }] }) => report("click", [x, y]));
    // Plotly reports a click only near a point, but hands on any click that was no drag.
    this.plot.addEventListener("click", ({ target }) => {
      const subplot = target.closest(".nsewdrag")?.dataset.subplot;
      if (subplot) report("panel", Number(subplot.split("y")[1] || 1));
    });
    this.plot.on("plotly_selected", (selection) => {
      if (!selection?.range) return;
      report("range", selection.range.x);
      // Plotly would keep the box, and report it again at each redraw.
      setTimeout(() => Plotly.relayout(this.plot, { selections: [] }));
    });
    this.plot.on("plotly_doubleclick", () => setTimeout(() => this.resetView()));
    this.plot.on("plotly_relayouting", (change) => {
      if ("scene.camera" in change) this.reset.hidden = false; // a drag is turning the scene
    });
    this.plot.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((key) => ZOOM.test(key))) this.reset.hidden = false;
      this.placeHandles();
    });
  }

  resetView() {
    this.forgetView();
    this.draw();
  }

  forgetView() {
    this.resets += 1;
    this.steady.forget();
    this.reset.hidden = true;
  }

  placeHandles() {
    if (!this.plot._fullLayout || !this.drawn.endsWith(this.data.figure)) return;
    const specs = new Map(this.data.handles.map((spec) => [spec.name, spec]));
    for (const [name, handle] of this.handles) {
      if (specs.has(name)) continue;
      if (this.channel.isMoving(name)) this.channel.finish();
      this.handles.delete(name);
      handle.remove();
    }
    for (const [name, spec] of specs) {
      const Kind = spec.stops ? Handle : Pin;
      if (!this.handles.has(name)) this.handles.set(name, new Kind(this.host, this.plot, this.channel));
      this.handles.get(name).update(spec);
    }
  }

  close() {
    this.channel.finish();
    clearTimeout(this.later);
    this.sizes.disconnect();
    window.Plotly?.purge(this.plot);
  }
}

export default component(Chart);
