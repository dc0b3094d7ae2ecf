// Reads the files that static_site/packs.py writes. Each is fetched once, unless that fails.

const VERSION = 2;
const MOST_KEPT = 60; // unpacked files, so that a long visit does not fill a phone's memory
const packs = new Map();

export function load(file) {
  const pack = packs.get(file) ?? read(file);
  packs.delete(file); // the map's order is that of the last use
  packs.set(file, pack);
  if (packs.size > MOST_KEPT) packs.delete(packs.keys().next().value);
  pack.catch(() => packs.delete(file));
  return pack;
}

async function read(file) {
  if (!window.DecompressionStream) throw new Error("This browser is too old to read the charts. Please update it.");
  const response = await fetch(file).catch(() => {
    throw new Error("This view did not load. Check the connection.");
  });
  if (!response.ok) throw new Error("This view is missing from the site, which may have been renewed. Reload the page.");
  const { version, entries } = await parsed(response).catch(() => {
    throw new Error("This view did not arrive whole.");
  });
  if (version !== VERSION) throw new Error("The site has been renewed. Reload the page.");
  // An entry's lists and objects stand before it, and it names each as [place].
  for (const [place, entry] of entries.entries()) {
    for (const key of Array.isArray(entry) ? entry.keys() : Object.keys(entry)) {
      if (Array.isArray(entry[key])) entry[key] = entries[entry[key][0]];
    }
    if (entry._differences) entries[place] = curveOf(entry);
  }
  return entries.at(-1);
}

function curveOf({ _decimals: decimals, _differences: differences }) {
  let sum = 0;
  return differences.map((difference) => (sum += difference) / 10 ** decimals);
}

// Some hosts declare a .gz file as compressed in transit, and then the browser has unpacked it already.
async function parsed(response) {
  const content = await response.blob();
  const isPlain = (await content.slice(0, 1).text()) === "{";
  return new Response(isPlain ? content : content.stream().pipeThrough(new DecompressionStream("gzip"))).json();
}
