// Saves a picture as SVG or as a large PNG, with its title and the link to its view inside the file.

import { element } from "./common.js";

export const FONT = "Arial, Helvetica, sans-serif"; // a saved file cannot count on the app's own font
export const INK = "#31333e";

const SVG = "http://www.w3.org/2000/svg";
const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const DUBLIN_CORE = "http://purl.org/dc/elements/1.1/";
const PNG_SCALE = 4;
const PNG_HEADER_BYTES = 33; // the signature and the IHDR chunk, which must come first

// `picture()` gives { svg, name, title }, of which `svg` is a detached element with a width and a height.
export function saveButtons(picture) {
  const buttons = element("div", "pesl1-save");
  for (const [format, encode] of Object.entries({ SVG: asSvg, PNG: asPng })) {
    const button = element("button", "", { type: "button", "aria-label": `Save as ${format}` });
    button.textContent = format;
    button.addEventListener("click", () => save(picture, format, encode).catch((error) => failed(button, format, error)));
    buttons.append(button);
  }
  return buttons;
}

async function save(picture, format, encode) {
  await window.pesl1Intents?.drawn(); // so that the picture and its link are of one view
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const { svg, name, title } = await picture();
  const file = await encode(svg, { title, source: window.pesl1Link() });
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: `${fileName(name)}.${format.toLowerCase()}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function failed(button, format, error) {
  console.warn(error);
  button.textContent = "Not saved; try again";
  setTimeout(() => (button.textContent = format), 4000);
}

// Such as "pesl1-denoise-bands-blocks-1024-pes-wavelet". A chart's key may hold a fingerprint, which says nothing.
function fileName(name) {
  const query = new URLSearchParams(location.search);
  const page = document.title.split(" · ")[0];
  const words = ["pesl1", page, query.get("step"), name, page === "Denoise" && query.get("method")];
  const plain = words.filter(Boolean).join(" ").toLowerCase().replace(/\b[0-9a-f]{12,}\b/g, "");
  return plain.replace(/[^a-z0-9]+/g, "-").replace(/-$/, "");
}

function asSvg(svg, { title, source }) {
  const make = (space, tag, ...children) => {
    const made = document.createElementNS(space, tag);
    made.append(...children);
    return made;
  };
  const facts = [make(DUBLIN_CORE, "dc:title", title), make(DUBLIN_CORE, "dc:source", source)];
  svg.prepend(make(SVG, "title", title), make(SVG, "metadata", make(RDF, "rdf:RDF", make(RDF, "rdf:Description", ...facts))));
  return new Blob(['<?xml version="1.0" encoding="UTF-8"?>\n', new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

async function asPng(svg, { title, source }) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
  await image.decode();
  const [width, height] = ["width", "height"].map((side) => PNG_SCALE * parseFloat(svg.getAttribute(side)));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d").drawImage(image, 0, 0, width, height);
  const png = await new Promise((resolve) => canvas.toBlob(resolve));
  const texts = [textChunk("Title", title), textChunk("Source", source)];
  return new Blob([png.slice(0, PNG_HEADER_BYTES), ...texts, png.slice(PNG_HEADER_BYTES)], { type: "image/png" });
}

// PNG's iTXt chunk: its length, then its type and the text in UTF-8, then the checksum of those.
function textChunk(keyword, text) {
  const body = new TextEncoder().encode(`iTXt${keyword}\0\0\0\0\0${text}`);
  const chunk = new DataView(new ArrayBuffer(body.length + 8));
  chunk.setUint32(0, body.length - 4);
  new Uint8Array(chunk.buffer).set(body, 4);
  chunk.setUint32(body.length + 4, crc32(body));
  return chunk;
}

function crc32(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}
