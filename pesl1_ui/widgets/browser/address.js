// The address bar, which holds the view, and the history of this tab.

// The app may live under a sub-path. Streamlit's own script was loaded from under the app's root.
const ROOT = new URL("../../", document.querySelector('script[src*="static/js/"]').src);

// The two parameters that go with an address between browser and server; see view/exchange.py.
const INTENT = "_intent";
const RECEIPT = "_receipt";

const withoutExchange = (query) =>
  query.split("&").filter((pair) => pair && ![INTENT, RECEIPT].includes(pair.split("=")[0])).join("&");

const NO_SUCH_ENTRY_MS = 1000; // a browser does not say when it has nowhere to go

class Address {
  #index; // the place of the current entry in the history, which each entry also holds
  #arrived = null;
  #steps = Promise.resolve();
  #unfinished = 0;

  // `onTravel(entries)` is called after the visitor has gone Back or Forward, and `onSteady` after our own steps.
  constructor(routes, onTravel, onSteady) {
    Object.assign(this, { routes, onSteady });
    this.#label(history.state?.pesl1 ?? 0);
    addEventListener("popstate", () => {
      const from = this.#index;
      if (history.state?.pesl1 === undefined) return this.#label(from + 1); // a jump within the page
      this.#index = history.state.pesl1;
      if (this.#arrived) this.#arrived();
      else onTravel(this.#index - from);
    });
  }

  // An address that names no page shows the first, whose route is empty.
  get route() {
    const path = location.pathname.slice(ROOT.pathname.length).replace(/\/$/, "");
    return this.routes.includes(path) ? path : "";
  }

  get query() {
    return withoutExchange(location.search.slice(1));
  }

  // While this is false, the address bar does not yet show the result of our own steps.
  get isSteady() {
    return this.#unfinished === 0;
  }

  push(route, query) {
    this.#inOrder(() => {
      if (route === this.route && query === this.query) return;
      history.pushState({ pesl1: ++this.#index }, "", ROOT.pathname + route + (query && `?${query}`));
    });
  }

  travel(entries) {
    this.#inOrder(async () => {
      let timer;
      await new Promise((resolve) => {
        this.#arrived = resolve;
        timer = setTimeout(resolve, NO_SUCH_ENTRY_MS);
        history.go(entries);
      });
      clearTimeout(timer);
      this.#arrived = null;
    });
  }

  #inOrder(step) {
    this.#unfinished += 1;
    this.#steps = this.#steps.then(step).catch(console.warn).then(() => {
      if (--this.#unfinished === 0) this.onSteady();
    });
  }

  #label(index) {
    this.#index = index;
    history.replaceState({ pesl1: index }, "");
  }
}
