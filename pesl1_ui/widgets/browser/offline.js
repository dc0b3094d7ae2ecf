// While the connection is lost, our controls rest as Streamlit's own do.

const OUR_CONTROLS = ".pesl1-slider input, .pesl1-grip";

function setOffline(offline) {
  document.documentElement.toggleAttribute("data-offline", offline); // frame.css greys them out
  for (const control of document.querySelectorAll(OUR_CONTROLS)) control.ariaDisabled = offline ? "true" : null;
}

// Unlike `disabled`, this leaves the focus where it is.
document.addEventListener("keydown", (event) => {
  if (!event.target.matches(OUR_CONTROLS) || !event.target.ariaDisabled || !/^(Arrow|Page|Home|End)/.test(event.key)) return;
  event.preventDefault();
  event.stopPropagation();
}, { capture: true });
