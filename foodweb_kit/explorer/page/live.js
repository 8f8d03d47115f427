// Joins the player to the kernel, as an anywidget.
function render({ model, el }) {
  let turned = () => {};
  model.on("msg:custom", () => turned());
  const player = makePlayer(el, model.get("arrangement"), {
    pick: (click) => model.send(click),
    setTime: (time) => setTimeControl(el, time),
    turn(drag) {
      model.send({ ...drag, turn: true });
      return new Promise((resolve) => (turned = resolve));
    },
  });
  const show = () => player.show(model.get("frame"));
  model.on("change:frame", show);
  show();
  const stopNaming = keepControlsNamed(el);
  return () => {
    stopNaming();
    model.off("change:frame", show);
  };
}

export default { render };
