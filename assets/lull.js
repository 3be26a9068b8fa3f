// The browser's side of `widgets/lull.py`. It asks the server for a step of work when the page is idle.

const QUIET_MS = 600;

export function render({ model }) {
  let timer, asked = -1;

  function ask() {
    asked = model.turn;
    model.send_msg("lull");
  }

  // Restart the idle timer, unless the work is finished, a request is still unanswered, or the page is hidden.
  function wait() {
    clearTimeout(timer);
    if (model.turn < 0 || model.turn === asked || document.hidden) return;
    timer = setTimeout(ask, QUIET_MS);
  }

  for (const name of ["pointerdown", "keydown", "wheel", "input", "visibilitychange"])
    document.addEventListener(name, wait, { capture: true, passive: true });
  model.on("turn", wait);
  wait();
}
