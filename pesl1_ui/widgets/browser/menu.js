// The menu is one stop for the Tab key, and the arrow keys move within it, as in any toolbar.

const MENU = ".st-key-menu";
const menuItems = (menu) => [...menu.querySelectorAll("a, button")].filter((item) => item.offsetParent);

function makeOneStop() {
  const menu = document.querySelector(MENU);
  if (!menu) return;
  const items = menuItems(menu);
  const stop = items.find((item) => item === document.activeElement) ?? items[0];
  Object.assign(menu, { role: "toolbar", ariaLabel: "Pages and sharing" });
  for (const item of items) item.tabIndex = item === stop ? 0 : -1;
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Tab") return makeOneStop(); // only now, since Streamlit draws the items anew at times
  const menu = event.target.closest(MENU);
  if (!menu || event.altKey || event.ctrlKey || event.metaKey) return;
  const items = menuItems(menu);
  const place = items.indexOf(event.target);
  const next = { ArrowRight: place + 1, ArrowLeft: place - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  items.at(next % items.length).focus();
}, { capture: true });
