// The browser's side of `widgets/clickable.py`. It shows the server's HTML, and reports each click on a button.

const STEPS = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };
const DOWNLOAD_KEPT_MS = 60_000;

export function render({ model, el }) {
  const root = document.createElement("div");
  root.className = "root";
  if (model.live) root.setAttribute("aria-live", "polite");
  const buttons = () => [...root.querySelectorAll("[data-action]")];
  const page = () => root.querySelector("[data-page]")?.dataset.page;

  // Replace the HTML, but keep the keyboard focus and which sections are open. A new page of a list starts at its top.
  function draw() {
    const before = buttons().indexOf(root.getRootNode().activeElement);
    const focused = buttons()[before]?.dataset.action;
    const pageBefore = page();
    const folds = () => [...root.querySelectorAll("details")].map((fold) => [fold.firstChild.textContent, fold]);
    const wasOpen = new Map(folds().map(([title, fold]) => [title, fold.open]));
    root.innerHTML = model.html;
    for (const [title, fold] of folds()) fold.open = wasOpen.get(title) ?? fold.open;
    if (page() !== pageBefore) root.scrollTop = 0;
    if (focused !== undefined) {
      const same = buttons().find((button) => button.dataset.action === focused);
      (same ?? buttons()[before])?.focus({ preventScroll: true });
    }
  }

  root.addEventListener("click", (event) => {
    const button = event.target.closest("[data-action]");
    if (!button) return;
    // A view takes a moment to build, so mark the clicked tab at once. The next `draw` removes the mark.
    if (button.getAttribute("aria-selected") === "false") button.classList.add("awaited");
    model.send_msg(button.dataset.action);
  });

  // In a tab list or a list box, an arrow key moves to the next item and chooses it.
  root.addEventListener("keydown", (event) => {
    const group = event.target.closest("[role=tablist], [role=listbox]");
    if (!group || !(event.key in STEPS)) return;
    const members = [...group.querySelectorAll("[role=tab], [role=option]")];
    const next = members[members.indexOf(event.target) + STEPS[event.key]];
    event.preventDefault();
    next?.focus();
    next?.click();
  });

  // Save a file that the server sends with `Clickable.download`.
  model.on("msg:custom", ({ name, base64 }) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_KEPT_MS);
  });

  model.on("html", draw);
  draw();
  el.appendChild(root);
}
