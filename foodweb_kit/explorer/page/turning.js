// Turns a panel that shows three dimensions.

// An arrow key turns a panel as much as a drag of this share of its width: ten degrees of spin.
const KEY_TURN = 1 / 24;

// Dragging, or the arrow keys, turn a 3-D panel. Moves add up while the kernel draws the last.
function makeTurnable(panel, index, actions) {
  let across = 0;
  let down = 0;
  let waiting = false;
  function turn(x, y) {
    across += x;
    down += y;
    if (waiting || !(across || down)) return;
    actions.turn({ panel: index, across, down }).then(() => {
      waiting = false;
      turn(0, 0);
    });
    across = 0;
    down = 0;
    waiting = true;
  }
  panel.classList.add("fw-turns");
  panel.title = "Drag to turn";
  panel.addEventListener("pointerdown", (event) => panel.setPointerCapture(event.pointerId));
  panel.addEventListener("pointermove", (event) => {
    if (!panel.hasPointerCapture(event.pointerId)) return;
    turn(event.movementX / panel.clientWidth, event.movementY / panel.clientWidth);
  });
  panel.addEventListener("keydown", (event) => {
    if (!ARROW_WAYS[event.key]) return;
    event.preventDefault();
    turn(...ARROW_WAYS[event.key].map((way) => way * KEY_TURN));
  });
}
