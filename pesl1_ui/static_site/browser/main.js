// Ties a page's explorers to its address, which holds all that the visitor has chosen. Nothing is stored elsewhere.

import { element } from "../app/common.js";
import { Explorer, isSame } from "./explorer.js";

const LOAD_AHEAD = "600px"; // an explorer starts when it comes this near to the screen
const LONGEST_QUOTE = 60; // characters of a link's own text in a notice
const MOST_NOTICES = 8;
const TRACKING = /^(utm_\w+|fbclid|gclid)$/; // mail programs and social networks add these to any link

const setup = JSON.parse(document.getElementById("setup").textContent);
const notices = document.getElementById("notices");

// Of a parameter that is given twice the last value counts, as it does in the app.
const fromAddress = () => new URLSearchParams([...new Map(new URLSearchParams(location.search))]);

const page = {
  settings: fromAddress(),
  // While this holds, the address is as a link gave it, and may ask for what the site does not have.
  isFromLink: true,
  isInGesture: false,

  // Only the end of a gesture goes into the history. A change also drops all that the link could not have.
  change(explorer, key, value, done) {
    if (this.isFromLink) for (const { name } of unusable()) this.settings.delete(name);
    Object.assign(this, { isFromLink: false, isInGesture: !done });
    this.settings.set(explorer.prefix + key, value);
    if (done && String(this.settings) !== String(fromAddress())) {
      history.pushState(null, "", `?${this.settings}${explorer.prefix && `#${explorer.id}`}`);
    }
    notices.replaceChildren();
    explorer.show();
  },

  // One choice can take another away, as a lower L does a band. The control shows that, and the address follows.
  arrived(explorer) {
    if (this.isFromLink) return tell();
    const gone = missing(explorer);
    for (const { name } of gone) this.settings.delete(name);
    if (gone.length && !this.isInGesture) history.replaceState(null, "", `?${this.settings}${location.hash}`);
  },
};

const explorers = setup.explorers.map((description) => new Explorer(description, setup, page));
const started = new Set();
const owner = (name) => explorers.find(({ prefix, keys }) => keys.some((key) => prefix + key === name));

function missing({ path, prefix }) {
  return path
    .filter((step) => step.missing !== null)
    .map(({ control, option }) => ({
      name: prefix + control.key,
      reason: `was not precomputed, so ${control.label} is ${option.text || option.value}. ${offer(control)}`,
    }));
}

function offer({ options }) {
  const values = options.map(({ value }) => value);
  return values.length > 16 ? `The site has ${values.length} values from ${values[0]} to ${values.at(-1)}.` : `The site has ${values.join(", ")}.`;
}

// The parameters of the address that the views do not follow, each with the reason.
function unusable() {
  const others = [...page.settings].flatMap(([name, given]) => {
    if (owner(name) || TRACKING.test(name)) return [];
    if (!Object.hasOwn(setup.fixed, name)) return [{ name, reason: "is unknown on this page, and was ignored." }];
    const value = setup.fixed[name];
    return isSame(given, value) ? [] : [{ name, reason: `was not precomputed. Every view here has ${value ? `${name}=${value}` : `no ${name}`}.` }];
  });
  return [...explorers.flatMap(missing), ...others];
}

function tell() {
  const found = unusable();
  const lines = found.slice(0, MOST_NOTICES).map(({ name, reason }) => {
    const quote = `${name}=${page.settings.get(name)}`.slice(0, LONGEST_QUOTE);
    return Object.assign(element("p", ""), { textContent: `“${quote}” ${reason}` });
  });
  if (found.length > lines.length) lines.push(`${found.length - lines.length} more parameters were not used. `);
  const [{ live, prefix }] = explorers;
  if (lines.length && live && !prefix) {
    lines.push(Object.assign(element("a", "", { href: live + location.search }), { textContent: "Open this link in the live app" }));
  }
  const box = element("div", "notice");
  box.append(...lines);
  notices.replaceChildren(...(lines.length ? [box] : []));
}

function start(explorer) {
  if (started.has(explorer)) return;
  started.add(explorer);
  explorer.show();
}

// An explorer that the address names starts at once, so that its notices are not held back.
function followAddress() {
  page.settings = fromAddress();
  page.isFromLink = true;
  for (const explorer of started) {
    explorer.path = [];
    explorer.show();
  }
  for (const name of page.settings.keys()) if (owner(name)) start(owner(name));
  tell();
}

const nearScreen = new IntersectionObserver(
  (entries) => entries.forEach(({ isIntersecting, target }) => isIntersecting && start(explorers.find(({ host }) => host === target))),
  { rootMargin: LOAD_AHEAD },
);
for (const { host } of explorers) nearScreen.observe(host);
addEventListener("popstate", followAddress);
followAddress();
