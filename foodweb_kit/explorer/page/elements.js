// Small helpers that the player's scripts share.

// For each arrow key, the way across and the way down.
const ARROW_WAYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function withAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

function htmlNode(tag, attributes = {}, ...children) {
  const node = withAttributes(document.createElement(tag), attributes);
  node.append(...children);
  return node;
}

function svgNode(tag, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  node.append(...children);
  return withAttributes(node, attributes);
}

function clamped(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

function nearestIndex(numbers, number) {
  const gaps = numbers.map((x) => Math.abs(x - number));
  return gaps.indexOf(Math.min(...gaps));
}

// What zlib has compressed into these bytes, as a Response that can be read in any form.
function inflated(bytes) {
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}
