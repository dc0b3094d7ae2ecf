// Every use of a private part of Streamlit's page. server/streamlit_private.py lists them as PRIVATE_NAMES.
//
// Left alone, Streamlit sends the state of all its widgets at each change, merges changes that come quickly, and
// writes the address whenever an answer arrives. This takes those jobs from it, and reports to `on` instead.

class NotConnected extends Error {}

function findApp() {
  const root = document.querySelector(".stApp");
  let fiber = root[Object.keys(root).find((key) => key.startsWith("__reactFiber"))];
  while (fiber && !fiber.stateNode?.widgetMgr) fiber = fiber.return;
  for (const [path, names] of Object.entries(PRIVATE_NAMES)) {
    const owner = path.split(".").filter(Boolean).reduce((parent, name) => parent?.[name], fiber?.stateNode);
    const missing = names.find((name) => owner?.[name] === undefined);
    if (missing) throw new Error(`${missing} is missing`);
  }
  if (fiber.stateNode.state.connectionState !== "CONNECTED") throw new NotConnected("its connection is not in the state CONNECTED");
  return fiber.stateNode;
}

// `replacement` gets the original method as its first argument.
function replace(owner, name, replacement) {
  const original = owner[name].bind(owner);
  owner[name] = (...args) => replacement(original, ...args);
}

const plain = (states) => JSON.parse(JSON.stringify(states));

// Reports each use of a control as the states of that control alone, or of its form.
function watchControls(widgets, on) {
  const changed = new Map();
  const forms = new Map();
  let submitted = null;

  function report(ids, fragment) {
    for (const id of ids) changed.delete(id);
    const states = plain(widgets.getActiveWidgetStates(new Set(ids)).widgets);
    on.control(states, fragment);
  }

  function reportChanges() {
    for (const [id, { state, fragment }] of changed) {
      changed.delete(id);
      on.control(plain([state]), fragment);
    }
  }

  replace(widgets, "createWidgetState", (create, widget, source) => {
    const state = create(widget, source);
    if (widget.formId) forms.set(widget.formId, new Set(forms.get(widget.formId)).add(widget.id));
    else if (source.fromUser) changed.set(widget.id, { state, fragment: source.fragmentId });
    return state;
  });
  replace(widgets, "setTriggerValue", async (_, id, source, payload) => {
    reportChanges();
    const value = payload === undefined ? { triggerValue: true } : { jsonTriggerValue: JSON.stringify([payload]) };
    on.control([{ id, ...value }], source.fragmentId, payload?.value);
  });
  replace(widgets, "submitForm", (submit, form, ...rest) => {
    submitted = form;
    try {
      return submit(form, ...rest);
    } finally {
      submitted = null;
    }
  });
  replace(widgets, "sendUpdateWidgetsMessage", (_, fragment) => {
    reportChanges();
    if (submitted) report([...forms.get(submitted)], fragment);
  });
}

function watchUploads(uploads, on) {
  const failed = (error) => {
    on.uploadEnded();
    throw error;
  };
  replace(uploads, "fetchFileURLs", (fetchURLs, files) => {
    if (!files.length) return fetchURLs(files); // the uploader itself has refused them all
    on.uploadBegan();
    return fetchURLs(files).catch(failed);
  });
  replace(uploads, "uploadFile", (upload, ...args) => upload(...args).then(on.uploadEnded, failed));
}

// Tells your_data/refusals.js how an upload went. The uploader itself would show only its HTTP library's words.
function announceUploads(uploads) {
  replace(uploads, "uploadFile", async (upload, ...args) => {
    dispatchEvent(new Event("pesl1-upload-sent"));
    try {
      return await upload(...args);
    } catch (error) {
      if (args.some((each) => each instanceof AbortSignal && each.aborted)) throw error; // the visitor cancelled it
      const status = error.response?.status;
      dispatchEvent(new CustomEvent("pesl1-upload-failed", { detail: { status } }));
      throw Object.assign(new Error(status ? `Not uploaded (HTTP ${status}).` : "Not uploaded."), { name: "" });
    }
  });
}

function watchTheServer(app, on) {
  const FINISHED_EARLY_FOR_RERUN = 2;
  replace(app, "handlePageInfoChanged", (_, { queryString }) => on.answer(queryString));
  replace(app, "handleNewSession", (handle, ...args) => {
    handle(...args);
    on.runBegan();
  });
  replace(app, "handleDeltaMsg", (handle, delta, ...rest) => {
    const widget = delta.newElement?.[delta.newElement.type];
    if (widget?.setValue && on.isPending(widget.id)) widget.setValue = false; // or it would jump back under the hand
    if (delta.fragmentId) on.fragment(delta.fragmentId);
    handle(delta, ...rest);
  });
  replace(app, "handleScriptFinished", (handle, status, ...rest) => {
    handle(status, ...rest);
    if (status !== FINISHED_EARLY_FOR_RERUN) on.runEnded();
  });
  replace(app, "componentDidUpdate", (update, props, before, ...rest) => {
    update(props, before, ...rest);
    const [was, is] = [before, app.state].map((state) => state.connectionState === "CONNECTED");
    if (was !== is) queueMicrotask(() => on.connection(is));
  });
}

// Throws before it has changed anything if this release of Streamlit lacks a name.
function takeOverFromStreamlit(on) {
  const app = findApp();
  const routeOf = (page) => (page.isDefault ? "" : page.urlPathname);
  const pageAt = (route) => app.state.appPages.find((page) => routeOf(page) === route);
  watchControls(app.widgetMgr, on);
  watchUploads(app.uploadClient, on);
  announceUploads(app.uploadClient);
  watchTheServer(app, on);
  removeEventListener("popstate", app.onHistoryChange);
  app.appNavigation.onUpdatePageUrl = () => {};
  app.onPageChange = (hash, query) =>
    on.link(routeOf(app.state.appPages.find((page) => page.pageScriptHash === hash)), query ?? "");
  replace(app, "sendBackMsg", (send, message) => (message.stopScript ? on.stop() : send(message)));
  app.forceUpdate();

  return {
    routes: app.state.appPages.map(routeOf),
    isRunning: () => app.state.scriptRunState !== "notRunning",
    // The states of popovers and folds. The server draws what is in one only while it knows that it is open.
    openFolds: () => plain(app.widgetMgr.getActiveWidgetStates(app.state.elements.getActiveIds().blockIds).widgets),
    // Tells Streamlit, and a host such as Community Cloud, what the address bar holds.
    showQuery: (query) => app.syncQueryParams(query),
    run(route, query, widgets, fragment) {
      app.sendRerunBackMsg({ widgets }, fragment, pageAt(route).pageScriptHash, undefined, query, true);
    },
  };
}
