// Puts a view's charts into a slot of the page. They are drawn by the app's own chart component.

import drawChart from "../app/chart.js";
import { element } from "../app/common.js";

// The component reports a drag while it lasts only if the page has a queue of intents, and asks that when it is over.
// Here nothing waits for a server, so the answer is always "now".
window.pesl1Intents = { drawn: async () => {} };
// The link that it writes into a saved chart.
window.pesl1Link = () => location.href;

export class Charts {
  // `setup` has the address of Plotly's script, and its `config`. `report` gets what a visitor does to a chart.
  constructor(slot, setup, report) {
    Object.assign(this, { slot, setup, report, places: [] });
  }

  async show(charts, controls, reports) {
    for (const place of this.places.splice(charts.length)) {
      place.host.remove();
      place.close?.();
    }
    await Promise.all(charts.map((chart, index) => this.draw(chart, (this.places[index] ??= this.newPlace()), controls, reports)));
  }

  newPlace() {
    return { host: this.slot.appendChild(element("div", "chart")) };
  }

  async draw(chart, place, controls, reports) {
    const { figure, flat, beside, handles, ...described } = chart;
    place.host.style.setProperty("--height", `${figure.layout.height}px`);
    place.host.classList.toggle("beside", Boolean(beside));
    const data = {
      ...described,
      figure: JSON.stringify(figure),
      flat: flat && JSON.stringify(flat),
      handles: handles.map((handle) => withStops(handle, controls)),
      plotly: this.setup.plotly,
      config: this.setup.config,
      reports,
    };
    const call = { parentElement: place.host, data: [data], setTriggerValue: (_, move) => this.report(move) };
    place.close = await drawChart(call, "");
  }
}

// A line stops only where there is a view.
function withStops(handle, controls) {
  const control = handle.stops && controls.find(({ handles }) => handles.includes(handle.name));
  if (!control) return handle;
  const stops = control.options.map(({ stop }) => stop).filter((stop) => stop !== null);
  return { ...handle, stops: stops.sort((one, other) => one - other) };
}
