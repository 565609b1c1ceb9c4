// The player's buttons, slider, speed and keys. Its position is a frame's index, or null for the
// still picture.
import { add } from "./dom.js";

const PLAY = "M2 0l9 6-9 6z";
const PAUSE = "M1 1h4v10H1zM7 1h4v10H7z";

/**
 * @param {HTMLElement} element
 * @param {string} name
 * @param {string} key
 * @param {string} [icon] an SVG path
 */
function label(element, name, key, icon) {
  element.ariaLabel = name;
  element.title = `${name} (${key})`;
  if (icon) element.style.setProperty("--icon", `path("${icon}")`);
}

/**
 * @param {HTMLElement} bar
 * @param {HTMLElement} viewport which takes the same keys
 * @param {import("./run.js").Frame[]} frames
 * @param {(position: number | null, playing: boolean) => void} show
 * @returns {(position: number | null) => void} a function that pauses, and shows a position
 */
export function addControls(bar, viewport, frames, show) {
  const last = frames.length - 1;
  /** @type {number | null} */
  let position = null;
  let timer = 0;

  /** @param {number | null} to */
  function move(to) {
    position = to === null ? null : Math.max(0, Math.min(last, to));
    slider.value = `${position ?? last}`;
    show(position, timer > 0);
  }
  function pause() {
    clearInterval(timer);
    timer = 0;
    label(play, "Play", "Space", PLAY);
  }
  /** @param {number | null} to */
  function go(to) {
    pause();
    move(to);
  }
  function toggle() {
    if (timer) return go(position);
    let then = performance.now();
    let due = 0;
    timer = setInterval(() => {
      const now = performance.now();
      // There is nothing to watch beyond the drawing's edge, as in the padding of a grid.
      const hurry = frames[position ?? 0].visits.some(({ spot }) => spot >= 0) ? 1 : 10;
      due += (Math.min(now - then, 250) * hurry * Number(speed.value)) / 1000;
      then = now;
      if (due >= 1) move((position ?? 0) + Math.floor(due));
      due %= 1;
      if (position === last || !bar.isConnected) go(position);
    }, 16);
    if (position === null || position === last) move(0);
    label(play, "Pause", "Space", PAUSE);
  }
  /** @param {number} by */
  function changeSpeed(by) {
    speed.selectedIndex = Math.max(0, Math.min(speed.length - 1, speed.selectedIndex + by));
  }

  const back = () => go((position ?? last + 1) - 1);
  const forward = () => go((position ?? 0) + 1);
  const stop = () => go(null);
  /** @param {() => void} onclick */
  const button = (onclick) => add(bar, "button", { onclick });
  const play = button(toggle);
  label(button(back), "Step back", "Left arrow", "M8 1L1 6l7 5zM9 1h2v10H9z");
  label(button(forward), "Step forward", "Right arrow", "M4 1l7 5-7 5zM1 1h2v10H1z");
  label(button(stop), "Stop", "Escape", "M1 1h10v10H1z");
  const slider = add(bar, "input", { type: "range", max: `${last}`, value: `${last}` });
  slider.oninput = () => go(Number(slider.value));
  label(slider, "Step", "Home and End");
  const speed = add(bar, "select");
  label(speed, "Speed", "+ and -");
  for (const rate of [1, 3, 8, 20, 60, 200]) {
    speed.add(new Option(rate === 1 ? "1 step/s" : `${rate} steps/s`, `${rate}`));
  }
  speed.selectedIndex = [30, 120, 600].filter((length) => last > length).length + 1;
  pause();

  /** @type {Record<string, () => void>} */
  const keys = {
    " ": toggle,
    ArrowLeft: back,
    ArrowRight: forward,
    Home: () => go(0),
    End: () => go(last),
    Escape: stop,
    "+": () => changeSpeed(1),
    "-": () => changeSpeed(-1),
  };
  // A key that is used here goes no further, and all others reach the notebook, so that Ctrl+S
  // saves. Notebook 7 captures keys at the document, so this has to capture them at the window.
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const { key, target } = event;
    if (target !== viewport && !bar.contains(/** @type {Node} */ (target))) {
      return removeEventListener("keydown", onKey, true);
    }
    if (event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && key !== "+")) return;
    // The slider, the list of speeds and the buttons have keys of their own.
    const own =
      target === slider
        ? /Up|Down/.test(key)
        : target === speed || (target !== viewport && /^( |Enter)$/.test(key));
    if (own || keys[key]) event.stopPropagation();
    if (own || !keys[key]) return;
    event.preventDefault();
    keys[key]();
  }
  for (const part of [viewport, bar]) {
    part.addEventListener("focusin", () => addEventListener("keydown", onKey, true));
  }
  return go;
}
