// Names, on the root element, why the latest upload failed. refusals.py has the words for each reason.
(() => {
  if (window.pesl1ExplainsRefusals) return;
  window.pesl1ExplainsRefusals = true;
  const name = (reason) => (document.documentElement.dataset.refused = reason);

  function isInAnotherSite() {
    try {
      return top.location.origin !== location.origin;
    } catch {
      return true; // only a page of another origin hides its address
    }
  }

  function reasonFor(status) {
    if (status === 403) return isInAnotherSite() ? "frame" : "cookie";
    return { 400: "visit", 413: "proxy" }[status] ?? "connection";
  }

  // A file that fails without having been sent was refused by the uploader itself, for its size.
  const chosen = ({ target }) => target.closest?.(".stFileUploader") && name("size");
  for (const type of ["change", "drop"]) document.addEventListener(type, chosen, { capture: true });
  addEventListener("pesl1-upload-sent", () => name(""));
  addEventListener("pesl1-upload-failed", ({ detail }) => name(reasonFor(detail.status)));
  name("size");
})();
