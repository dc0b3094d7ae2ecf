// The controls of static_site/views.py as form fields. Each calls `choose(value, done)`; `done` is false in mid-drag.

import { element } from "../app/common.js";

let count = 0;

function withText(tag, className, text) {
  return Object.assign(element(tag, className), { textContent: text });
}

function labelled(control, field) {
  const host = element("div", `control ${control.kind}`);
  field.id = `control-${++count}`;
  host.append(Object.assign(withText("label", "", control.label), { htmlFor: field.id }), field);
  return host;
}

// Each returns its element as `host`, and `show(option, text)`, which puts it at that option.
const KINDS = {
  select(control, choose) {
    const list = element("select", "");
    list.append(...control.options.map(({ text, value }) => new Option(text, value)));
    list.addEventListener("change", () => choose(list.value, true));
    return { host: labelled(control, list), show: (option) => (list.value = option.value) };
  },

  slider(control, choose) {
    const range = element("input", "", { type: "range", min: 0, max: control.options.length - 1 });
    const [host, shown] = [labelled(control, range), element("b", "", { "aria-hidden": true })];
    range.before(shown);
    range.addEventListener("input", () => choose(control.options[range.value].value, false));
    range.addEventListener("change", () => choose(control.options[range.value].value, true));
    const show = (option, text) => {
      range.value = control.options.findIndex(({ value }) => value === option.value);
      range.setAttribute("aria-valuetext", (shown.textContent = text));
    };
    return { host, show };
  },

  buttons(control, choose) {
    const [host, name] = [element("fieldset", "control buttons"), `control-${++count}`];
    host.append(withText("legend", "", control.label));
    const radios = control.options.map(({ value, text }) => {
      const [label, radio] = [element("label", ""), element("input", "", { type: "radio", name, value })];
      label.append(radio, text);
      host.append(label);
      return radio;
    });
    host.addEventListener("change", ({ target }) => choose(target.value, true));
    return { host, show: (option) => radios.forEach((radio) => (radio.checked = radio.value === option.value)) };
  },

  switch(control, choose) {
    const [box, [off, on]] = [element("input", "", { type: "checkbox" }), control.options];
    box.addEventListener("change", () => choose((box.checked ? on : off).value, true));
    return { host: labelled(control, box), show: (option) => (box.checked = option.value === on.value) };
  },
};

// The controls of one explorer. A field stays on the page, and so keeps the focus, for as long as its control is the same.
export class Controls {
  constructor(host, choose) {
    Object.assign(this, { host, choose, fields: new Map() });
    for (const fold of host.querySelectorAll("[data-fold]")) {
      fold.querySelector("summary").addEventListener("click", () => setTimeout(() => choose(fold.dataset.fold, fold.open ? "1" : "0", true)));
    }
  }

  // `path` has a control and its option for each level of the tree. Without the `view`, more may yet follow.
  show(path, view) {
    const handles = Object.values(view?.charts ?? {}).flatMap((charts) => charts.flatMap((chart) => chart.handles));
    for (const { control, option } of path) {
      if (control.kind === "hidden") {
        this.host.querySelector(`[data-fold="${control.key}"]`).open = option.value === "1";
      } else {
        const text = option.text || handles.find(({ name }) => control.handles.includes(name))?.text;
        this.field(control).show(option, text ?? "…");
      }
    }
    for (const [key, { host }] of view ? this.fields : []) {
      if (path.some(({ control }) => control.key === key)) continue;
      host.remove();
      this.fields.delete(key);
    }
  }

  field(control) {
    const [shape, old] = [JSON.stringify([control.label, control.kind, control.options]), this.fields.get(control.key)];
    if (old?.shape === shape) return old;
    const field = { shape, ...KINDS[control.kind](control, (value, done) => this.choose(control.key, value, done)) };
    const place = this.host.querySelector(`[data-control="${control.key}"]`) ?? this.host.querySelector("[data-controls]");
    if (old) old.host.replaceWith(field.host);
    else place.append(field.host);
    this.fields.set(control.key, field);
    return field;
  }
}
