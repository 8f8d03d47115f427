// Asks the kernel for the frames that the hand may want next, nearest first and a few at a time.

// The bytes that may be on their way at once, which a real frame might have to queue behind. At
// 5 Mbit/s they take about 200 ms: a round trip of 150 ms, and the drawing of a frame or two.
const BYTES_UNDER_WAY = 128e3;
// The frames that may be, however small or large. With two, the kernel draws while one travels.
// The most is a choice: with more, what was nearest when asked for is left far behind.
const FEWEST_UNDER_WAY = 2;
const MOST_UNDER_WAY = 14;
// One sweep fills at most this share of the store, or its far frames would push out the near ones.
// The rest is a margin for frames that are larger than those so far.
const SHARE_OF_STORE = 0.8;
// A stop behind a moving handle counts as this many times as far off as one in front. A choice.
const BEHIND = 4;

// The places along one slider, nearest first. It last moved in the `direction` 1 or -1, or 0.
function placesAlong(place, slider, stops, direction) {
  const here = nearestIndex(stops, place.values[slider]);
  const distance = (i) => Math.abs(i - here) * ((i - here) * direction < 0 ? BEHIND : 1);
  const order = [...stops.keys()].sort((a, b) => distance(a) - distance(b));
  return order.map((i) => ({ ...place, values: place.values.with(slider, stops[i]) }));
}

// `send(places)` asks the kernel, which answers each place once, with a frame or without.
function makeAsker(store, send) {
  // Nothing is asked for twice in one sweep, even if it was refused or the store had no room.
  let asked = new Set();
  let sweep = null;
  let underWay = 0;
  let allowed = MOST_UNDER_WAY / 2;

  // `name` tells one sweep from another, and `places()` lists its places, the most wanted first.
  function ask(name, places) {
    if (name !== sweep) asked = new Set();
    sweep = name;
    // Asking for several at once spares the kernel a message for each.
    const room = allowed - underWay;
    if (room < allowed / 3) return;
    const nearest = places().slice(0, SHARE_OF_STORE * store.capacity());
    const missing = nearest.filter((x) => !store.has(x) && !asked.has(placeKey(x)));
    const chosen = missing.slice(0, room);
    if (!chosen.length) return;
    for (const place of chosen) asked.add(placeKey(place));
    underWay += chosen.length;
    send(chosen);
  }

  function answered(bytes) {
    underWay = Math.max(underWay - 1, 0);
    if (!bytes) return;
    const fitting = Math.floor(BYTES_UNDER_WAY / bytes);
    allowed = Math.min(Math.max(fitting, FEWEST_UNDER_WAY), MOST_UNDER_WAY);
  }

  // The kernel is somewhere new, where it may grant what it refused before.
  function startAgain() {
    if (!underWay) sweep = null;
  }

  // Answers are lost when the connection drops, and must not be waited for ever.
  function giveUp() {
    underWay = 0;
  }

  return { ask, answered, startAgain, giveUp };
}
