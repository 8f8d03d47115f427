// The frames that a page has been sent, each under its place: { values, turns, rest }.

// The characters of SVG to keep, at one byte each or two. A choice: it holds every stop of a few
// sliders, and a chapter's explorers together stay small beside JupyterLab itself.
const STORE_CHARACTERS = 12e6;
// The layers kept by name, for frames yet to come. It is twice what page_link.py counts on.
const STORE_LAYERS = 96;

function placeKey({ values, turns, rest }) {
  return JSON.stringify([values, turns, rest]);
}

// A Map keeps its keys in the order of entry, so the first is then the longest unused.
function setNewest(map, key, value) {
  map.delete(key);
  map.set(key, value);
}

function makeStore(room = STORE_CHARACTERS) {
  const layers = new Map();
  const frames = new Map();
  let used = 0;

  // A frame with its layers in place of their names, or null if one of them is missing.
  function resolve(frame, fresh) {
    const text = (name) => {
      const layer = layers.get(name) ?? fresh[name];
      if (layer !== undefined) setNewest(layers, name, layer);
      return layer;
    };
    const panels = frame.panels.map((x) => ({ ...x, back: text(x.back), front: text(x.front) }));
    while (layers.size > STORE_LAYERS) layers.delete(layers.keys().next().value);
    const whole = panels.every((x) => x.back !== undefined && x.front !== undefined);
    return whole ? { ...frame, panels } : null;
  }

  // Frames share layers, which take up room only once.
  const users = new Map();
  function count(frame, change) {
    for (const layer of frame.panels.flatMap((x) => [x.back, x.front])) {
      const before = users.get(layer) ?? 0;
      const after = before + change;
      if (before === 0 || after === 0) used += change * layer.length;
      if (after === 0) users.delete(layer);
      else users.set(layer, after);
    }
    used += change * JSON.stringify(frame.panels.map((x) => [x.guide, x.label])).length;
  }

  function drop(key) {
    count(frames.get(key), -1);
    frames.delete(key);
  }

  function put(place, frame) {
    if (!frame.complete) return;
    const key = placeKey(place);
    if (frames.has(key)) drop(key);
    frames.set(key, frame);
    count(frame, 1);
    while (used > room && frames.size > 1) drop(frames.keys().next().value);
  }

  function get(place) {
    const key = placeKey(place);
    const frame = frames.get(key);
    if (frame) setNewest(frames, key, frame);
    return frame;
  }

  return {
    resolve,
    put,
    get,
    has: (place) => frames.has(placeKey(place)),
    size: () => frames.size,
    // How many frames like those in store there is room for.
    capacity: () => (used ? (frames.size * room) / used : Infinity),
  };
}
