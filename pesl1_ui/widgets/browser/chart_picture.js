// A live chart as a picture that stands alone: on white, zoomed as it is on screen, with the labels of its handles.

import { FONT, INK } from "./save.js";

const LEAST_WIDTH = 480; // a phone's chart is too narrow for a slide
const LEAST_HEIGHT = 280;

export async function chartPicture(plot, { figure, handles, name, alt }) {
  const { data, layout } = JSON.parse(figure);
  const shown = plot._fullLayout;
  for (const axis of Object.keys(layout).filter((key) => /^[xy]axis\d*$/.test(key) && shown[key])) {
    // Axes of equal scale follow the picture's own shape.
    if (!layout.yaxis?.scaleanchor) layout[axis].range = [...shown[axis].range];
  }
  if (layout.scene) layout.scene.camera = shown.scene._scene.getCamera();
  const written = handles.flatMap((handle) => (handle.stops ? lineLabels(handle, layout) : pinLabel(handle)));
  layout.annotations = [...(layout.annotations ?? []), ...written];
  Object.assign(layout, { paper_bgcolor: "white", plot_bgcolor: "white", font: { ...layout.font, family: FONT } });
  layout.margin = { ...layout.margin, b: layout.margin.b + 8 }; // on screen, the axis title touches the edge
  const size = { width: Math.max(shown.width, LEAST_WIDTH), height: Math.max(shown.height, LEAST_HEIGHT) };
  const text = await Plotly.toImage({ data, layout }, { format: "svg", imageDataOnly: true, ...size });
  return { svg: new DOMParser().parseFromString(text, "image/svg+xml").documentElement, name, title: alt };
}

const label = (text, more) => ({ text, showarrow: false, font: { size: 13, color: INK }, ...more });

function lineLabels({ axis, across, value, text, note, colour }, layout) {
  const [along, other] = [axis[0], across[0]];
  const isLog = layout[`${along}axis${axis.slice(1)}`].type === "log";
  const place = { [along]: isLog ? Math.log10(value) : value, [`${along}ref`]: axis, [`${other}ref`]: `${across} domain` };
  const end = along === "x" ? { y: 0.05, yanchor: "bottom" } : { x: 1, xanchor: "left" };
  const corner = { x: 1, xref: "paper", xanchor: "right", y: 1, yref: `${axis} domain`, yanchor: "bottom" };
  return [label(text, { ...place, ...end, bgcolor: "white", bordercolor: colour, borderpad: 2 }), ...(note ? [label(note, corner)] : [])];
}

function pinLabel({ value: [x, y], symbol, text }) {
  return label(text.includes("=") ? text : `${symbol} = ${text}`, { x, y, yanchor: "bottom", yshift: 8, bgcolor: "rgba(255, 255, 255, 0.8)" });
}
