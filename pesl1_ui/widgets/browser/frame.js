// What every page has: Copy link, the focus on arrival, and results that a screen reader announces.

// The address bar always holds the whole view, and behind a proxy it is the public address.
// Streamlit Community Cloud serves the app in a frame under /~/+/.
window.pesl1Link = () => {
  const address = new URL(location.href.replace("/~/+/", "/"));
  for (const key of OMITTED_FROM_LINKS) {
    if (address.searchParams.has(key)) address.searchParams.delete(key);
  }
  return address.href;
};

async function copyLink(button) {
  if (document.documentElement.matches("[data-pending]")) await window.pesl1Intents.applied();
  const link = pesl1Link();
  try {
    await navigator.clipboard.writeText(link);
  } catch {
    // Plain HTTP has no clipboard interface.
    const field = Object.assign(document.createElement("textarea"), { value: link });
    button.after(field);
    field.select();
    const copied = document.execCommand("copy");
    field.remove();
    if (!copied) return void prompt("Copy this link:", link);
  }
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = "Copy link"), 2000);
}

document.addEventListener("click", (event) => {
  if (event.target.matches(".pesl1-copy")) copyLink(event.target);
});

// A page comes in pieces, and its formulas are set late. So `target` is brought back to the top whenever the page
// changes its height, until the visitor scrolls.
function holdAtTop(target) {
  const main = target.closest(".stMain");
  let held = {};
  const sizes = new ResizeObserver(() => {
    if (!target.isConnected) return release();
    const margin = parseFloat(getComputedStyle(target).scrollMarginTop);
    main.scrollBy(0, target.getBoundingClientRect().top - margin);
    held = { top: main.scrollTop, height: main.scrollHeight };
  });
  // The browser itself scrolls a page that changes its height. Any other move is the visitor's.
  function onScroll() {
    if (main.scrollHeight === held.height && main.scrollTop !== held.top) release();
  }
  function release() {
    sizes.disconnect();
    main.removeEventListener("scroll", onScroll);
  }
  main.addEventListener("scroll", onScroll);
  sizes.observe(target.closest(".stMainBlockContainer"));
}

// Without `scroll` the page goes to its top. An embedded app takes no focus from the page around it.
window.pesl1Arrive = (selector, scroll, framesLeft = 600) => {
  const target = document.querySelector(selector);
  if (!target) return void (framesLeft && requestAnimationFrame(() => pesl1Arrive(selector, scroll, framesLeft - 1)));
  if (scroll) holdAtTop(target);
  else document.querySelector(".stMain")?.scrollTo(0, 0);
  target.tabIndex = -1;
  if (window === top || document.hasFocus()) target.focus({ preventScroll: true });
  // While a page is first built, Streamlit may draw the element anew, which drops the focus.
  const watch = (left) => {
    if (!target.isConnected && document.activeElement === document.body) pesl1Arrive(selector, scroll, left);
    else if (left && target.isConnected) requestAnimationFrame(() => watch(left - 1));
  };
  watch(Math.min(framesLeft, 120));
};

// A screen reader hears a page's results once they have stopped changing.
const RESULTS = '.st-key-metrics, [class*="st-key-result"]';
const QUIET_MS = 500;
const spoken = Object.assign(document.createElement("div"), { role: "status" });
const announcer = Object.assign(document.createElement("div"), { className: "pesl1-announcer", spoken });
announcer.attachShadow({ mode: "closed" }).append(spoken); // so that a script that reads the page finds each text once
document.body.append(announcer);
let waiting;

function announce() {
  const text = [...document.querySelectorAll(RESULTS)].map((result) => result.innerText).join(" ");
  if (text !== spoken.textContent) spoken.textContent = text;
}

new MutationObserver((changes) => {
  if (!changes.some(({ target }) => (target.closest ? target : target.parentElement)?.closest(RESULTS))) return;
  clearTimeout(waiting);
  waiting = setTimeout(announce, QUIET_MS);
}).observe(document.body, { childList: true, characterData: true, subtree: true });
