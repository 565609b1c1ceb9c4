// The debugger's live view, an anywidget. The kernel draws it; this shows it and reports clicks.
const KEYS = { ArrowRight: "step", ArrowLeft: "back", " ": "play", Enter: "continue", Home: "restart" };

// A stock Text widget can report Enter before the text, so this one sends both together.
function prompt(model) {
  const form = document.createElement("form");
  form.className = "eso-prompt";
  form.dataset.lmSuppressShortcuts = true;
  form.innerHTML = `<input type="text" placeholder="Type a line of input, then Enter" aria-label="Input">
    <button class="jupyter-button">Send</button>
    <button class="jupyter-button" type="button">End input</button>`;
  const [line, , end] = form.children;
  // JupyterLab cancels an Enter that reaches the notebook, and the form would not be sent.
  form.onkeydown = (event) => event.stopPropagation();
  form.onsubmit = (event) => {
    event.preventDefault();
    model.send({ line: line.value });
    line.value = "";
  };
  end.onclick = () => model.send({ line: null });
  const update = () => {
    form.style.display = model.get("waiting") ? "" : "none";
    if (form.closest(".widget-vbox")?.contains(document.activeElement)) line.focus({ preventScroll: true });
  };
  model.on("change:waiting", update);
  update();
  return form;
}

function render({ model, el }) {
  // While the live view is here, it stands in for the still picture below it.
  const style = el.appendChild(document.createElement("style"));
  style.textContent = `.jp-OutputArea-child:has(.${model.get("still")}),.${model.get("still")}{display:none}`;
  el.append(prompt(model));
  const view = el.appendChild(document.createElement("div"));
  view.className = "eso-live";
  view.tabIndex = 0;
  view.dataset.lmSuppressShortcuts = true;

  function draw() {
    const { scrollLeft = 0, scrollTop = 0 } = view.querySelector(".eso-board") ?? {};
    view.innerHTML = model.get("html");
    const board = view.querySelector(".eso-board"), cursor = view.querySelector(".eso-cursor");
    if (!board) return;
    board.scrollTo(scrollLeft, scrollTop);
    // Setting a breakpoint far from the cursor must not scroll back to it.
    const place = cursor?.style.cssText;
    if (cursor && place !== draw.place) {
      const inner = cursor.getBoundingClientRect(), outer = board.getBoundingClientRect();
      if (inner.left < outer.left || inner.right > outer.right) board.scrollLeft += inner.left - outer.left - outer.width / 2;
      if (inner.top < outer.top || inner.bottom > outer.bottom) board.scrollTop += inner.top - outer.top - outer.height / 2;
    }
    draw.place = place;
  }
  // Frames can come faster than the page paints, and only the newest matters.
  let waiting = false;
  model.on("change:html", () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      draw();
    });
  });
  // A click would be lost whenever a frame replaced the cell between press and release.
  view.onpointerdown = (event) => {
    const cell = event.target.closest(".eso-grid > *");
    if (!cell || event.button) return;
    model.send({ spot: [...cell.parentElement.children].indexOf(cell) });
    // The browser would move the focus after this cell has been replaced, and so lose it.
    event.preventDefault();
    view.focus({ preventScroll: true });
  };
  view.onkeydown = (event) => {
    if (!KEYS[event.key] || event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    model.send({ action: KEYS[event.key] });
  };
  draw();
}

export default { render };
