// Plotly spends most of a redraw on axes, legends and labels. A figure that is marked steady (see
// figures/base.py) keeps its y ranges while the curves fit them, and then only its curves are drawn again.

import { fastRedraw } from "./fast_redraw.js";

const LEAST_FILL = 0.5; // of a range that is kept
const ROOM_TO_GROW = 0.08; // at each end of a range that had to grow
const FAST_REDRAW_MS = 100; // how long a fast redraw stands before Plotly draws the same curves
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
const ARRAYS = { f4: Float32Array, f8: Float64Array };

const text = (values) => values?.bdata ?? String(values);
const isSame = (one, other) => text(one.x) === text(other.x) && text(one.y) === text(other.y);
const yAxes = (layout) => Object.keys(layout).filter((name) => name.startsWith("yaxis") && !layout[name].overlaying && !layout[name].scaleanchor);

function unpack(curve) {
  if (!curve?.bdata) return curve;
  const binary = atob(curve.bdata);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return new ARRAYS[curve.dtype](bytes.buffer);
}

function heldRange([low, high], held) {
  if (!held) return [low, high];
  const room = ROOM_TO_GROW * (high - low);
  const kept = [low < held[0] ? low - room : held[0], high > held[1] ? high + room : held[1]];
  return high - low >= LEAST_FILL * (kept[1] - kept[0]) ? kept : [low - room, high + room];
}

// Plotly rejects, with no error, an animation that the next one replaces.
function ignoreOvertaken(error) {
  if (error) throw error;
}

export class Steady {
  ranges = {};
  frame = null;
  curves = [];

  // Puts the held ranges into `layout`. If only the curves have changed since the last call, it draws them and
  // returns a promise; otherwise the whole figure is still to be drawn.
  redraw(plot, data, layout) {
    const { frame, curves } = this;
    this.frame = null;
    this.curves = data.map(({ x, y }) => (x ? { x, y } : { y }));
    if (!layout.meta?.steady) return null;
    for (const name of yAxes(layout)) {
      this.ranges[name] = heldRange(layout[name].range, this.ranges[name]);
      layout[name].range = [...this.ranges[name]];
    }
    // Plotly leaves an empty trace out, so one that fills or empties changes more than its curve.
    this.frame = JSON.stringify([layout, data.map(({ x, y, ...style }) => [style, !(y.bdata ?? y).length])]);
    return this.frame === frame ? this.swapCurves(plot, curves) : null;
  }

  async swapCurves(plot, before) {
    const { curves } = this;
    const data = curves.map(({ x, y }) => (x ? { x: unpack(x), y: unpack(y) } : { y: unpack(y) }));
    data.forEach((curve, index) => isSame(curves[index], before[index]) || fastRedraw(plot, index, curve));
    await new Promise((resolve) => setTimeout(resolve, FAST_REDRAW_MS));
    if (curves === this.curves && plot.isConnected) await Plotly.animate(plot, { data }, AT_ONCE).catch(ignoreOvertaken);
  }

  forget() {
    Object.assign(this, new Steady());
  }
}
