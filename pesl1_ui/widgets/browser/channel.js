// A component's channel to the server. Its moves join the page's queue of intents; see intents.js.

const KEY_PAUSE_MS = 450; // key presses closer together than this are one gesture
const REDRAW_MS = 200; // by then a run that has ended has brought the component its data

let count = Date.now(); // so that a reloaded page does not take an old answer for its own

export class Channel {
  // `onSettled` is called when the server has answered the end of a gesture.
  constructor(host, onSettled) {
    Object.assign(this, { host, onSettled, latest: { done: true }, unanswered: new Map() });
  }

  update({ data, setTriggerValue }) {
    this.trigger = setTriggerValue;
    this.answered(data.ack);
  }

  // While this holds, the server has not yet seen the last move of `part`, so its value must not move the control.
  isMoving(part) {
    return this.unanswered.has(part);
  }

  // `value.handle` names the part of a component that has several.
  send(value, done) {
    if (value.handle !== this.latest.value?.handle) this.finish();
    clearTimeout(this.pause);
    const id = ++count;
    this.latest = { value, done };
    this.unanswered.set(value.handle, done ? id : Infinity);
    this.host.dataset.moving = "";
    if (done) removeEventListener("pesl1-end-gestures", this.finish);
    else addEventListener("pesl1-end-gestures", this.finish);
    // Without the queue, each move would cut short the run before it and leave an entry in the history.
    if (done || window.pesl1Intents) this.trigger("move", { id, done, value });
    // A move is never acknowledged if an earlier intent has removed its control.
    if (done) window.pesl1Intents?.drawn().then(() => setTimeout(() => this.answered(id), REDRAW_MS));
  }

  sendKey(value) {
    this.send(value, false);
    this.pause = setTimeout(this.finish, KEY_PAUSE_MS);
  }

  finish = () => {
    if (!this.latest.done) this.send(this.latest.value, true);
  };

  answered(ack) {
    const parts = [...this.unanswered].filter(([, id]) => ack >= id);
    for (const [part] of parts) this.unanswered.delete(part);
    if (!parts.length || this.unanswered.size) return;
    delete this.host.dataset.moving;
    this.onSettled();
  }
}
