// The queue of what the visitor has done. Each intent is applied once, and in order, to the address that the one
// before it has left. docs/architecture.md explains the design, and view/exchange.py is the server's half.
//
// An intent is one of:
//   { states, fragment, folds }   a control was used; with `glimpse`, it is a drag that is not over
//   { link }                      a link to a page was followed
//   { travel }                    Back or Forward, by so many entries
//   { stop }                      Stop was pressed
//   { upload }                    a file is on its way; this holds its place
//   { }                           draw the page at its address

const QUEUE_VERSION = 1;
const PAUSE_MS = 250; // lets the first screen be painted, and a quick second click come, before the rest of the page
const OVERTAKE_MS = 400; // a control that is used again waits no longer than this for a slow page
const LOST_MS = 10000; // an idle server that has not answered by now has lost the request
const UNLOAD_MS = 5000; // a page that is still here by then was not left after all
const UPLOAD_REPORT_MS = 1000; // by then the uploader has reported a file that arrived
const SAVE_MS = 60000; // by then the browser has begun to write a file that a frame fetched
const RECENT_ADDRESSES = 4; // more than can be answered between a click on Reload and the page's hearing of it

const wasReloaded = () => performance.getEntriesByType("navigation")[0]?.type === "reload";
const isDrawing = (intent) => !(intent.states || intent.link || intent.travel || intent.stop || intent.upload);
const controlOf = (intent) => intent?.states?.at(-1)?.id;

// With no name, the response names the file.
const saveAs = (href, name = "") => Object.assign(document.createElement("a"), { href, download: name }).click();

// A browser sends a download without the frame's cookies, so it may reach another replica. `fetch` sends them.
async function saveFromFrame(href) {
  const response = await fetch(href);
  if (!response.ok) throw new Error(response.statusText);
  const [, plain, encoded] = response.headers.get("Content-Disposition").match(/filename="(.*)"|filename\*=utf-8''(.*)/i);
  const copy = URL.createObjectURL(await response.blob());
  saveAs(copy, plain ?? decodeURIComponent(encoded));
  setTimeout(() => URL.revokeObjectURL(copy), SAVE_MS);
}

class Intents {
  queue = []; // the first stays here until its receipt has come
  running = null; // the last request, until its run has ended: { intent, number, since, hasBegun, receipt }
  fragments = new Set(); // those that the server knows
  isWhole = false; // whether the last run of the whole page came to its end
  isBehind = false; // whether only a fragment has run since
  isOnline = true;
  recent = []; // the last few addresses, the newest first
  count = 0;
  saved = new Set();
  watchers = new Set();

  constructor() {
    this.streamlit = takeOverFromStreamlit(this.listeners());
    this.address = new Address(this.streamlit.routes, (entries) => this.travelled(entries), () => this.advance());
    this.drawnRoute = this.address.route; // of the page that is on the screen
    this.recall();
    addEventListener("beforeunload", () => this.holdStill());
    addEventListener("pagehide", () => this.endGestures());
    this.advance();
  }

  // A tab that is reloaded goes on with the intents that were still on their way.
  recall() {
    const kept = inThisTab.read("tab");
    const { route, query } = this.address;
    const isUsable = kept?.version === QUEUE_VERSION;
    this.lastViews = isUsable ? kept.lastViews : {};
    const isSame = isUsable && kept.route === route && kept.query === query;
    // A reload fetches the address as it was at the click, and an answer may come before the page hears of that click.
    const isOvertaken = isUsable && !isSame && wasReloaded() && kept.recent?.includes(`${route}?${query}`);
    if (isSame || isOvertaken) this.queue = kept.queue;
    if (isOvertaken) this.address.push(kept.route, kept.query);
    // The first run came before this script, so it knew nothing of the page's record.
    const hasRecord = inThisBrowser.read(`record ${route}`) || new URLSearchParams(query).has("done");
    if (this.queue.length || hasRecord || isOvertaken) this.queue.unshift({});
  }

  // A reload loads the address as it was at the click. So until the page has gone, no answer may change it.
  holdStill() {
    Object.assign(this, { isUnloading: true, running: null });
    clearTimeout(this.timer); // it would check on the run that has just been given up
    clearTimeout(this.unloading);
    this.unloading = setTimeout(() => {
      this.isUnloading = false;
      this.connected(this.isOnline);
    }, UNLOAD_MS);
    this.endGestures();
  }

  remember() {
    const { route, query } = this.address;
    const firstUpload = this.queue.findIndex((each) => each.upload || each.states?.[0]?.fileUploaderStateValue);
    const queue = this.queue.slice(0, firstUpload === -1 ? undefined : firstUpload); // the rest is about that file
    this.lastViews[route] = query;
    const lasting = queue.filter((each) => !each.glimpse && !each.stop && !isDrawing(each));
    this.recent = [...new Set([`${route}?${query}`, ...this.recent])].slice(0, RECENT_ADDRESSES);
    const { lastViews, recent } = this;
    inThisTab.write("tab", { version: QUEUE_VERSION, route, query, queue: lasting, lastViews, recent });
  }

  listeners() {
    return {
      control: (states, fragment, move) => this.used(states, fragment, move),
      link: (route, query) => this.add({ link: { route, query } }),
      stop: () => this.add({ stop: true }),
      uploadBegan: () => this.add({ upload: true }),
      uploadEnded: () => {
        const held = this.queue.find((each) => each.upload && !each.hasEnded) ?? {};
        held.hasEnded = true;
        setTimeout(() => this.drop(held), UPLOAD_REPORT_MS);
      },
      isPending: (id) => this.queue.some((each) => each.states?.some((state) => state.id === id)),
      fragment: (id) => this.fragments.add(id),
      answer: (query) => this.answered(query),
      runBegan: () => this.running && (this.running.hasBegun = true),
      runEnded: () => this.runEnded(),
      connection: (isOnline) => this.connected(isOnline),
    };
  }

  // --- What the visitor does ---

  // `move` comes from our own controls, and says whether the gesture is `done`.
  used(states, fragment, move) {
    const intent = { states, fragment, glimpse: move?.done === false };
    if (!intent.glimpse) intent.folds = this.streamlit.openFolds();
    const held = this.queue.findIndex((each) => each.upload);
    if (states[0]?.fileUploaderStateValue && held !== -1) {
      this.queue[held] = intent;
      return this.advance();
    }
    const last = this.queue.at(-1);
    if (last?.glimpse && last !== this.running?.intent && controlOf(last) === controlOf(intent)) this.queue.pop();
    this.add(intent);
  }

  add(intent) {
    if (!intent.states || controlOf(intent) !== this.gesture) this.endGestures();
    this.gesture = intent.glimpse ? controlOf(intent) : null;
    this.queue.push(intent);
    this.advance();
  }

  drop(intent) {
    this.queue = this.queue.filter((each) => each !== intent);
    this.advance();
  }

  // Keys on a slider are one gesture until they pause. Whatever else the visitor does ends it first; see channel.js.
  endGestures() {
    if (this.gesture) dispatchEvent(new Event("pesl1-end-gestures"));
  }

  // Back must come after the intents before it, which have no history entries yet. So it is undone, and queued.
  travelled(entries) {
    if (this.queue.every(isDrawing) && !this.gesture) return this.add({});
    this.address.travel(-entries);
    this.add({ travel: entries });
  }

  // --- What is sent ---

  advance() {
    clearTimeout(this.timer);
    if (this.address.isSteady) {
      if (this.isOnline && !this.isUnloading && this.queue.length && this.isFreeFor(this.queue[0])) this.sendNext();
      this.remember();
    }
    if (this.running) this.timer = setTimeout(() => this.checkOnTheRun(), OVERTAKE_MS);
    else if (this.isBehind && !this.gesture && !this.queue.length) this.timer = setTimeout(() => this.add({}), PAUSE_MS);
    this.showProgress();
  }

  // An intent waits for the run before it, since that run makes the control's callback. It need not wait for a job,
  // nor if it needs no control, nor long for another use of the same control.
  isFreeFor(next) {
    if (next.upload) return false;
    if (!this.running) return true;
    const { intent, receipt, since } = this.running;
    if (!receipt) return false;
    if (this.queue.some((each) => each.stop)) return true;
    if (receipt.unserved) return false;
    const isRepeated = controlOf(next) === controlOf(intent) && !next.glimpse;
    return receipt.waiting || !next.states || (isRepeated && performance.now() - since > OVERTAKE_MS);
  }

  sendNext() {
    const [next] = this.queue;
    if (next.travel) {
      this.queue[0] = {};
      return this.address.travel(next.travel);
    }
    const fragment = this.isWhole && this.fragments.has(next.fragment) ? next.fragment : undefined;
    // A control outside the first screen must first be brought up to date.
    if (next.states && !fragment && this.isBehind) this.queue.unshift({});
    while (this.queue.length > 1 && this.queue.slice(0, 2).every(isDrawing)) this.queue.shift();
    this.send(this.queue[0], fragment);
  }

  send(intent, fragment) {
    const { route, query } = this.address;
    const target = intent.link?.route ?? route;
    const description = { number: ++this.count, stop: intent.stop, record: inThisBrowser.read(`record ${target}`) ?? undefined };
    if (intent.link) description.link = { from: route, query: intent.link.query, last: target === route ? query : this.lastViews[target] };
    // A visit that is new to the server does not know which folds are open, nor therefore the controls in them.
    const states = intent.states ?? (intent.link ? [] : (this.queue[1]?.folds ?? this.streamlit.openFolds()));
    this.running = { intent, fragment, number: this.count, since: performance.now() };
    this.isBehind = Boolean(fragment);
    if (!fragment) [this.isWhole, this.fragments] = [false, new Set()];
    const described = `${INTENT}=${encodeURIComponent(JSON.stringify(description))}`;
    this.streamlit.run(target, query ? `${query}&${described}` : described, states, fragment);
  }

  checkOnTheRun() {
    const { receipt, since } = this.running;
    if (!receipt && performance.now() - since > LOST_MS && !this.streamlit.isRunning()) this.connected(true);
    else this.advance();
  }

  // --- What the server answers ---

  answered(whole) {
    const [query, parameters] = [withoutExchange(whole), new URLSearchParams(whole)];
    // A control that was used before this script had started is answered in Streamlit's own way.
    if (!parameters.has(INTENT) && this.count === 0) return this.arriveAt(this.address.route, query);
    const receipt = JSON.parse(parameters.get(RECEIPT));
    if (!receipt || receipt.number !== this.running?.number) return;
    const { intent, receipt: earlier } = this.running;
    this.running.receipt = receipt;
    if (receipt.save) this.save(receipt.save);
    if (!earlier) {
      this.drawnRoute = receipt.route;
      if (receipt.record) inThisBrowser.write(`record ${receipt.route}`, receipt.record);
      if (receipt.changed && !intent.glimpse) this.arriveAt(receipt.route, query);
      else if (isDrawing(intent)) this.streamlit.showQuery(this.address.query);
    }
    this.drop(intent);
  }

  arriveAt(route, query) {
    this.address.push(route, query);
    this.streamlit.showQuery(query);
  }

  save(address) {
    if (this.saved.has(address)) return;
    this.saved.add(address);
    const href = new URL(address.startsWith("/") ? `.${address}` : address, ROOT);
    if (window === top) saveAs(href);
    else saveFromFrame(href).catch(() => saveAs(href)); // the browser then reports the failure as any download's
  }

  runEnded() {
    if (this.running && !this.running.hasBegun) return; // that was the run before it
    const { intent, fragment } = this.running ?? {};
    if (!fragment) this.isWhole = true;
    this.running = null;
    this.drop(intent); // it is still there only if its run has failed
  }

  // After a lost connection the server may know nothing of this visit, so it first draws the page.
  connected(isOnline) {
    Object.assign(this, { isOnline, running: null });
    if (isOnline) this.queue = [{}, ...this.queue.filter((each) => !each.upload)]; // a file on its way is lost
    this.advance();
  }

  // --- What the rest of the page may know ---

  showProgress() {
    const flags = document.documentElement; // frame.css reads these
    const isPending = Boolean(this.queue.length || this.running || this.isBehind || !this.address.isSteady);
    const mayLeave = (each) => each.travel || (each.link && each.link.route !== this.drawnRoute);
    flags.toggleAttribute("data-pending", isPending);
    flags.toggleAttribute("data-leaving", this.drawnRoute !== this.address.route || this.queue.some(mayLeave));
    if (flags.hasAttribute("data-offline") === this.isOnline) setOffline(!this.isOnline);
    for (const watcher of this.watchers) watcher();
  }

  until(condition) {
    return new Promise((resolve) => {
      const watcher = () => condition() && this.watchers.delete(watcher) && resolve();
      this.watchers.add(watcher);
      watcher();
    });
  }

  // Resolves once the page shows all that the visitor has done.
  drawn() {
    return this.until(() => !this.queue.length && !this.running);
  }

  // Resolves once the address holds all that the visitor has done.
  applied() {
    this.endGestures();
    return this.until(() => !this.queue.length && this.address.isSteady);
  }
}

// The line may be down just as this script runs, so it tries until it can take over. It warns only once.
(function start(hasWarned) {
  try {
    window.pesl1Intents = new Intents();
  } catch (error) {
    if (!hasWarned) console.warn(`PES-ℓ1 does not know this release of Streamlit (${error.message}), so quick changes may be lost.`);
    if (error instanceof NotConnected) setTimeout(start, PAUSE_MS, true);
  }
})(false);
