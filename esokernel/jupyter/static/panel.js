// The debugger's panel, an anywidget. The kernel draws it; this shows it and reports each action.
// anywidget loads one module from a string, so this one can import no other.

/**
 * @typedef {object} State The traits of `PanelWidget`.
 * @property {string} controls
 * @property {string} still_name
 * @property {string} html
 * @property {string} announcement
 * @property {number} step
 * @property {number} furthest
 * @property {number} speed
 * @property {string} motion
 * @property {boolean} finished
 * @property {boolean} waiting
 */
/** @typedef {import("@anywidget/types").AnyModel<State>} Model */
/**
 * @typedef {object} LabManager What the widget manager also has, in JupyterLab and Notebook 7.
 * @property {unknown} get_model
 * @property {import("@jupyterlab/services").Kernel.IKernelConnection | null} [kernel]
 * @property {{ model: import("@jupyterlab/notebook").INotebookModel }} [context]
 */

/** @type {Record<string, string>} */
const KEYS = {
  ArrowRight: "step",
  ArrowLeft: "back",
  " ": "play",
  Enter: "continue",
  Home: "restart",
  F9: "breakpoint",
};
const FORWARD = ["step", "continue", "play"];
// Tells this page from the others that have the same notebook open.
const PAGE = Math.random().toString(36).slice(2);

/** The notebook's cells, where the host lets a widget reach them. @param {Model} model */
function notebookCells(model) {
  /** @type {LabManager} */
  const manager = model.widget_manager;
  return manager.context?.model?.cells;
}

/**
 * A page that names itself offers to keep the still picture up to date.
 * @param {Model} model
 * @param {{ action: string, [detail: string]: unknown }} message
 */
function send(model, message) {
  model.send({ ...message, page: notebookCells(model) ? PAGE : null });
}

/**
 * @template {HTMLElement} T
 * @param {HTMLElement} panel
 * @param {string} selector
 * @param {new () => T} type
 */
function part(panel, selector, type) {
  const found = panel.querySelector(selector);
  if (found instanceof type) return found;
  throw new Error(`The debugger's panel has no ${selector}`);
}

/**
 * Whether a control has its own use for a key that is pressed without Ctrl, Alt or Meta.
 * @param {EventTarget | null} control
 * @param {KeyboardEvent} event
 */
function usesKey(control, { key, shiftKey }) {
  if (!(control instanceof Element) || key === "Escape" || (key === "Enter" && shiftKey)) {
    return false;
  }
  if (control.matches("button")) return key === " " || key === "Enter";
  if (control.matches("[name=slider]")) return /^(Arrow(Up|Down)|Page|End)/.test(key);
  return control.matches("select, input");
}

/** @param {Model} model @param {Element | null} cell */
function toggleBreakpoint(model, cell) {
  const place = cell?.getAttribute("data-place")?.split(",").map(Number);
  if (place) send(model, { action: "breakpoint", place });
}

/** The buttons and their keys. @param {Model} model @param {HTMLElement} panel */
function buttons(model, panel) {
  /** @param {string} action */
  const act = (action) => {
    if (action === "breakpoint") toggleBreakpoint(model, panel.querySelector(".eso-current"));
    else send(model, { action: action === model.get("motion") ? "pause" : action });
  };
  const faces = [...panel.querySelectorAll("button")].flatMap((button) => {
    const { action } = button.dataset;
    return action ? [{ button, action, label: button.textContent }] : [];
  });
  for (const { button, action } of faces) button.onclick = () => act(action);
  const speed = part(panel, "[name=speed]", HTMLSelectElement);
  speed.onchange = () => send(model, { action: "speed", speed: Number(speed.value) });

  // A key that is used here goes no further, and all others reach the notebook, so that Ctrl+S
  // saves. Notebook 7 captures keys at the document, so this has to capture them at the window.
  panel.addEventListener("focusin", () => window.addEventListener("keydown", onKey, true));
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (!(event.target instanceof Node && panel.contains(event.target))) {
      return window.removeEventListener("keydown", onKey, true);
    }
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (usesKey(event.target, event)) {
      event.stopPropagation();
    } else if (KEYS[event.key] && !event.shiftKey) {
      event.stopPropagation();
      event.preventDefault();
      act(KEYS[event.key]);
    }
  }

  return () => {
    for (const { button, action, label } of faces) {
      const pauses = action === model.get("motion");
      const idle = FORWARD.includes(action) ? model.get("finished") : model.get("step") === 0;
      button.textContent = pauses ? "Pause" : label;
      // A button with the `disabled` attribute would lose the focus.
      button.setAttribute("aria-disabled", String(idle && !pauses));
    }
    if (document.activeElement !== speed) speed.value = String(model.get("speed"));
  };
}

/** The slider and the step's number. @param {Model} model @param {HTMLElement} panel */
function stepChooser(model, panel) {
  const slider = part(panel, "[name=slider]", HTMLInputElement);
  const number = part(panel, "[name=number]", HTMLInputElement);
  /** @type {HTMLInputElement | null} The input that the user is dragging or typing in. */
  let inUse = null;
  const show = () => {
    if (inUse !== slider) slider.max = String(model.get("furthest"));
    for (const input of [slider, number]) {
      if (input === inUse) continue;
      input.value = String(model.get("step"));
    }
  };
  /** @param {HTMLInputElement} input */
  const goTo = (input) => {
    const action = input === slider ? "go_to" : "run_to";
    if (input.value) send(model, { action, step: Math.round(input.valueAsNumber) });
  };
  for (const input of [slider, number]) {
    input.oninput = () => {
      inUse = input;
      if (input === slider) goTo(input);
    };
    input.onchange = () => {
      inUse = null;
      goTo(input);
      // If the run is already as near to the typed step as it can get, no new state will come.
      if (input === number) show();
    };
  }
  // A drag or an edit that ends where it began brings no change event.
  slider.onpointerup = () => {
    inUse = null;
  };
  number.onblur = () => {
    inUse = null;
    show();
  };
  return show;
}

/** The box for a line of input. @param {Model} model @param {HTMLElement} panel */
function inputBox(model, panel) {
  const form = part(panel, "form", HTMLFormElement);
  const line = part(form, "[name=line]", HTMLInputElement);
  let focusBefore = part(panel, ".eso-live", HTMLElement);
  /** @param {string | null} text */
  const give = (text) => {
    send(model, { action: "input", line: text });
    line.value = "";
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    give(line.value);
  };
  part(form, "[name=end]", HTMLButtonElement).onclick = () => give(null);

  return () => {
    const focused = document.activeElement;
    const waiting = model.get("waiting");
    if (form.hidden !== waiting) return;
    form.hidden = !waiting;
    if (waiting && focused instanceof HTMLElement && panel.contains(focused)) {
      focusBefore = focused;
      line.focus({ preventScroll: true });
    } else if (form.contains(focused)) {
      focusBefore.focus({ preventScroll: true });
    }
  };
}

/** The grid, the memory and the output. @param {Model} model @param {HTMLElement} panel */
function picture(model, panel) {
  const view = part(panel, ".eso-live", HTMLElement);
  // A click would be lost whenever a frame replaced the cell between press and release.
  view.onpointerdown = (event) => {
    const cell = event.target instanceof Element && event.target.closest("[data-place]");
    if (!cell || event.button) return;
    toggleBreakpoint(model, cell);
    // The browser would move the focus after this cell has been replaced, and so lose it.
    event.preventDefault();
    view.focus({ preventScroll: true });
  };

  // The panel is drawn before it is laid out, and then has nothing to scroll yet.
  const firstLayout = new ResizeObserver(() => {
    if (view.offsetWidth === 0) return;
    firstLayout.disconnect();
    letKeysScroll(view);
    revealCursor(view);
  });
  firstLayout.observe(view);

  let shown = { html: "", step: -1 };
  let loading = false;
  const show = async () => {
    const next = { html: model.get("html"), step: model.get("step") };
    if (loading || next.html === shown.html) return;
    const frame = document.createElement("div");
    frame.innerHTML = next.html;
    // An image that has not loaded would blink, and leave nothing to scroll.
    loading = true;
    await Promise.allSettled([...frame.querySelectorAll("img")].map((image) => image.decode()));
    loading = false;
    const { scrollLeft = 0, scrollTop = 0 } = view.querySelector(".eso-viewport") ?? {};
    if (view.contains(document.activeElement)) view.focus({ preventScroll: true });
    view.replaceChildren(frame);
    letKeysScroll(frame);
    view.querySelector(".eso-viewport")?.scrollTo(scrollLeft, scrollTop);
    // Setting a breakpoint far from the cursor must not scroll back to it.
    if (next.step !== shown.step) revealCursor(view);
    shown = next;
    show();
  };
  return show;
}

/** Lets the keyboard reach each box that has to scroll. @param {HTMLElement} view */
function letKeysScroll(view) {
  for (const box of view.querySelectorAll("[style*='overflow:auto']")) {
    const overflows = box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth;
    if (overflows) box.setAttribute("tabindex", "0");
  }
}

/** Tells a screen reader where the run has come to rest. @param {Model} model @param {HTMLElement} panel */
function announcer(model, panel) {
  const status = part(panel, "[role=status]", HTMLElement);
  return () => {
    const text = model.get("motion") ? "Running" : model.get("announcement");
    if (status.textContent !== text) status.textContent = text;
  };
}

/** Unlike scrollIntoView, this does not scroll the notebook. @param {HTMLElement} view */
function revealCursor(view) {
  const viewport = view.querySelector(".eso-viewport");
  const cursor = view.querySelector(".eso-current");
  if (!viewport || !cursor) return;
  const inner = cursor.getBoundingClientRect();
  const outer = viewport.getBoundingClientRect();
  if (inner.left < outer.left || inner.right > outer.right) {
    viewport.scrollLeft += inner.left - outer.left - outer.width / 2;
  }
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    viewport.scrollTop += inner.top - outer.top - outer.height / 2;
  }
}

/**
 * Hides the still picture while the kernel lives. Returns the function that shows it again.
 * @param {Model} model
 * @param {HTMLElement} panel
 */
function coverStillPicture(model, panel) {
  const still = `.${model.get("still_name")}`;
  const cover = panel.appendChild(document.createElement("style"));
  cover.textContent = `${still}, .jp-OutputArea-child:has(${still}) { display: none }`;
  const giveWay = () => {
    cover.remove();
    panel.hidden = true;
  };
  // A widget that was restored from the notebook's metadata never had a kernel.
  if (panel.matches(".jupyter-widgets-disconnected")) giveWay();
  model.on("comm_live_update", giveWay);
  // JupyterLab tells a widget of a restart, but not that its kernel was shut down or changed.
  /** @type {LabManager} */
  const manager = model.widget_manager;
  manager.kernel?.disposed.connect(giveWay);
  return giveWay;
}

/** @type {import("@anywidget/types").Render<State>} */
function render({ model, el: panel }) {
  panel.classList.add("eso-panel");
  panel.innerHTML = model.get("controls");
  const parts = [buttons, stepChooser, inputBox, picture, announcer].map((make) =>
    make(model, panel),
  );
  let planned = 0;
  const update = () => {
    for (const show of parts) show();
  };
  // States can come faster than the page paints, and only the newest matters.
  model.on("change", () => {
    cancelAnimationFrame(planned);
    planned = requestAnimationFrame(update);
  });
  update();
  return coverStillPicture(model, panel);
}

/**
 * The kernel sends each new still picture to every page, and names the one that must write it.
 * @type {import("@anywidget/types").Initialize<State>}
 */
function initialize({ model }) {
  const opening = `<div class="eso-still ${model.get("still_name")}"`;
  model.on("msg:custom", ({ page, still }) => {
    if (page !== PAGE) return;
    for (const cell of notebookCells(model) ?? []) {
      const { outputs } = /** @type {Partial<import("@jupyterlab/cells").ICodeCellModel>} */ (cell);
      if (!outputs) continue;
      const [first, ...extras] = [...Array(outputs.length).keys()].filter((index) =>
        String(outputs.get(index).data["text/html"]).startsWith(opening),
      );
      // Two people who step at the same moment can each leave a copy.
      for (const index of extras.reverse()) outputs.remove?.(index);
      if (first !== undefined) {
        outputs.set(first, { output_type: "display_data", data: still, metadata: {} });
      }
    }
  });
}

export default { initialize, render };
