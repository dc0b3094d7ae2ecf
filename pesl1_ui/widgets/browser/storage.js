// What the app keeps in the browser. Each entry is JSON with a `version`.
// A browser may refuse to store anything, as some do in a frame. An entry then lasts until the page is reloaded.

function storageArea(name) {
  const unsaved = new Map();
  return {
    read(key) {
      try {
        return unsaved.get(key) ?? JSON.parse(window[name].getItem(`pesl1 ${key}`));
      } catch {
        return null;
      }
    },
    write(key, value) {
      try {
        window[name].setItem(`pesl1 ${key}`, JSON.stringify(value));
        unsaved.delete(key);
      } catch {
        unsaved.set(key, value);
      }
    },
  };
}

const inThisTab = storageArea("sessionStorage");
const inThisBrowser = storageArea("localStorage");
