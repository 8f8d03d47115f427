// Decides which frame is on show. The hand is ahead of the kernel, so a frame from the kernel may
// be for a position that the hand has left. The picture only ever goes forwards along its path.

// The milliseconds for which the hand's word stands against a kernel that says something else. A
// choice: long enough for the answer to a later move to come over a very slow link.
const PATIENCE = 1000;
const MOVES_KEPT = 500; // A margin: several seconds of dragging with no answer from the kernel.

// `display(frame, place)` is called with each frame to show.
function makeFollower(store, display) {
  let wanted = null; // the place where the hand has put the controls
  let moves = []; // those that the kernel has not answered, as { place, number }
  let count = 0;
  let shown = 0; // the number of the move whose frame is on show
  let movedAt = -Infinity;
  let dispute;

  const sameControls = (a, b) => placeKey(a) === placeKey({ ...b, rest: a.rest });

  function advance(number, frame, place) {
    if (number < shown) return;
    shown = number;
    display(frame, place);
  }

  function adopt(place, frame) {
    wanted = place;
    moves = [];
    advance(count, frame, place);
  }

  // The hand has changed `values` or `turns`.
  function move(change) {
    clearTimeout(dispute);
    wanted = { ...wanted, ...change };
    moves = [...moves.slice(-MOVES_KEPT), { place: wanted, number: ++count }];
    movedAt = performance.now();
    const frame = store.get(wanted);
    if (frame) advance(count, frame, wanted);
  }

  // A frame has come into the store, perhaps for a place that the hand has just passed.
  function stored(place, frame) {
    const key = placeKey(place);
    const passed = moves.findLast((x) => placeKey(x.place) === key);
    if (passed && passed.number > shown) advance(passed.number, frame, place);
  }

  // The kernel says that it is at this place. For `cause`, see page_link.py.
  function told(cause, place, frame) {
    clearTimeout(dispute);
    const index = moves.findIndex((x) => sameControls(x.place, place));
    const handAtRest = performance.now() - movedAt > PATIENCE;
    if (cause === "command" || !wanted) {
      adopt(place, frame);
    } else if (index >= 0) {
      const { number } = moves[index];
      moves = moves.slice(index + 1);
      wanted = { ...wanted, rest: place.rest };
      advance(number, frame, place);
    } else if (!moves.length && (handAtRest || sameControls(wanted, place))) {
      adopt(place, frame);
    } else {
      dispute = setTimeout(() => adopt(place, frame), PATIENCE);
    }
  }

  return { move, stored, told, wanted: () => wanted, isAhead: () => moves.length > 0 };
}
