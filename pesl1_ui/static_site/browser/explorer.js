// A part of a page that shows one of many precomputed views. It looks the view up, and computes nothing.
//
// Its description has the `id` of its element, the `root` of its tree (see static_site/views.py), the `keys` of its
// controls, the `prefix` that those have in the address, the address of the `live` app, and perhaps the key of
// the control that a click on one of the bands' `panels` sets.

import { element } from "../app/common.js";
import { Charts } from "./charts.js";
import { Controls } from "./controls.js";
import { load } from "./packs.js";

// "20.0" in a link is the value "20".
export const isSame = (given, value) => given === value || (given?.trim() && Number(given) === Number(value));

export class Explorer {
  // `page` has the address's `settings`, takes changes to them, and shows notices; see main.js.
  constructor(description, setup, page) {
    Object.assign(this, description, { page, path: [], turn: 0 });
    this.host = document.getElementById(this.id);
    this.controls = new Controls(this.host, (key, value, done) => page.change(this, key, value, done));
    const slots = [...this.host.querySelectorAll("[data-charts]")];
    this.charts = new Map(slots.map((slot) => [slot.dataset.charts, new Charts(slot, setup, (move) => this.moved(move))]));
    this.failure = element("p", "notice", { role: "alert", hidden: "" });
    this.host.querySelector("[data-controls]").after(this.failure);
  }

  // A later call overtakes this one, so the view that stays is that of the last choice, whichever file comes first.
  async show() {
    const turn = ++this.turn;
    this.host.ariaBusy = "true";
    try {
      const path = [];
      let node = this.root;
      while (!node.texts) {
        if (node.file) {
          this.controls.show(path);
          node = await load(node.file);
          if (turn !== this.turn) return;
        } else {
          path.push(this.choice(node.control));
          node = node.children[node.control.options.indexOf(path.at(-1).option)];
        }
      }
      this.path = path;
      this.page.arrived(this);
      await this.fill(node);
    } catch (error) {
      if (turn === this.turn) this.fail(error);
    }
    if (turn === this.turn) this.host.ariaBusy = "false";
  }

  // The option that the address names, or else the default. `missing` is a value that was asked for in vain.
  choice(control) {
    const given = this.page.settings.get(this.prefix + control.key);
    const found = control.options.find(({ value }) => isSame(given, value));
    const option = found ?? control.options.find(({ value }) => value === control.default);
    return { control, option, missing: found ? null : given };
  }

  fill(view) {
    this.failure.hidden = true;
    this.host.classList.remove("failed");
    this.controls.show(this.path, view);
    for (const slot of this.host.querySelectorAll("[data-text]")) {
      const html = view.texts[slot.dataset.text] ?? "";
      if (slot.shown !== html) slot.innerHTML = slot.shown = html;
    }
    if (this.live) {
      const link = new URL(this.live);
      for (const { option } of this.path) for (const pair of Object.entries(option.query)) link.searchParams.set(...pair);
      this.host.querySelector("[data-live]").href = link;
    }
    const controls = this.path.map(({ control }) => control);
    const reports = controls.some(({ key }) => key === this.panels) ? ["panel"] : [];
    const drawings = [...this.charts].map(([name, slot]) => slot.show(view.charts[name] ?? [], controls, name === "bands" ? reports : []));
    return Promise.all(drawings).catch(() => {
      throw new Error("The charts could not be drawn. Reload the page.");
    });
  }

  // The last view is hidden, since it is not the one that the controls describe.
  fail(error) {
    const again = Object.assign(element("button", "", { type: "button" }), { textContent: "Try again" });
    again.addEventListener("click", () => this.show());
    this.failure.replaceChildren(`${error.message} `, again);
    this.failure.hidden = false;
    this.host.classList.add("failed");
  }

  // A handle was dragged, or a panel clicked. A pin reports its x and y, and moves only along y.
  moved({ value: { handle, at, panel }, done }) {
    if (panel) return this.page.change(this, this.panels, String(panel), true);
    const control = this.path.find((step) => step.control.handles.includes(handle))?.control;
    if (!control) return;
    const distance = ({ stop }) => (stop === null ? Infinity : Math.abs(stop - [at].flat().at(-1)));
    const nearest = control.options.reduce((best, option) => (distance(option) < distance(best) ? option : best));
    this.page.change(this, control.key, nearest.value, done);
  }
}
