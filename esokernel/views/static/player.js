// The body of a function of `root` (the picture), `style` and `run` (see player.py).
const find = (selector) => root.querySelector(selector);
const board = find(".eso-board"), grid = find(".eso-grid"), memory = find(".eso-memory");
const mould = find(".eso-moulds .eso-lane"), rows = [...root.querySelectorAll("tbody tr")];
if (!board) return;
// A page that is saved from the browser already has what an earlier start added.
root.querySelectorAll(".eso-added").forEach((old) => old.remove());
const add = (parent, tag, name = "") => {
  const element = parent.appendChild(document.createElement(tag));
  element.className = name;
  return element;
};
add(root, "style", "eso-added").textContent = style;

// Frame 0 is the moment before the first step that was recorded.
const frames = [{ step: BigInt(run.reels[0].first) - 1n, cursors: [], lanes: run.opening, reel: run.reels[0], from: 0 }];
for (const reel of run.reels) {
  const from = frames.length;
  reel.frames.forEach(([cursors, lanes, output, writes], index) =>
    frames.push({
      step: BigInt(reel.first) + BigInt(index), lanes: lanes || frames.at(-1).lanes,
      cursors, output, writes, reel, from,
    }));
}
const last = frames.length - 1, cells = grid.children, pitch = parseFloat(grid.style.gridAutoRows);
const finalMemory = [...memory.children], finalCells = new Map(), rings = new Map();
const layer = add(grid.parentElement, "div", "eso-added");
layer.style.cssText = "position:absolute;inset:" + grid.parentElement.style.padding + ";pointer-events:none";
const trail = add(layer, "div");
// Null shows the run as it ended, with no cursor.
let at = null, playing = 0;

const controls = add(root, "div", "eso-controls eso-added");
memory.before(controls);
const label = (element, name, key) => {
  element.setAttribute("aria-label", name);
  element.title = key ? `${name} (${key})` : name;
  return element;
};
const icon = (path) => `<svg viewBox="0 0 12 12"><path d="${path}"/></svg>`;
const button = (name, key, path, action) => {
  const element = label(add(controls, "button"), name, key);
  element.innerHTML = icon(path);
  element.onclick = action;
  return element;
};
const PLAY = "M2 0l9 6-9 6z", PAUSE = "M1 1h4v10H1zM7 1h4v10H7z";
const go = (index) => {
  pause();
  show(index === null ? null : Math.max(0, Math.min(last, index)));
};
const back = () => go((at ?? last + 1) - 1), forward = () => go((at ?? 0) + 1);
const playButton = button("Play", "Space", PLAY, toggle);
button("Step back", "Left arrow", "M8 1L1 6l7 5zM9 1h2v10H9z", back);
button("Step forward", "Right arrow", "M4 1l7 5-7 5zM1 1h2v10H1z", forward);
button("Stop", "Escape", "M1 1h10v10H1z", () => go(null));
const slider = Object.assign(label(add(controls, "input"), "Step"), { type: "range", max: last, value: 0 });
slider.oninput = () => go(+slider.value);
const speed = label(add(controls, "select"), "Speed", "+ and -");
for (const rate of [1, 3, 8, 20, 60, 200]) speed.add(new Option(rate + " steps/s", rate));
speed.value = last > 600 ? 60 : last > 120 ? 20 : 8;
const caption = add(controls, "div", "eso-caption");

function setPlaying(timer) {
  playing = timer;
  label(playButton, timer ? "Pause" : "Play", "Space").innerHTML = icon(timer ? PAUSE : PLAY);
}
function pause() {
  if (!playing) return;
  clearInterval(playing);
  setPlaying(0);
}
function toggle() {
  if (playing) return pause();
  if (at === null || at === last) show(0);
  let then = performance.now(), due = 0;
  setPlaying(setInterval(() => {
    const now = performance.now();
    due += Math.min(now - then, 250) * speed.value / 1000;
    then = now;
    if (due >= 1) show(Math.min(last, at + Math.floor(due)));
    due %= 1;
    if (at === last || !root.isConnected) pause();
  }, 16));
}

function put(element, spot, number) {
  Object.assign(element.style, {
    left: spot % run.width * pitch + "px", top: Math.floor(spot / run.width) * pitch + "px",
    width: pitch + "px", height: pitch + "px", color: run.colours[number],
  });
}
const decode = (code) => [code % (cells.length + 1), ...run.poses[Math.floor(code / (cells.length + 1))]];
const cursorsAt = (index) => frames[index].cursors.map(decode).filter(([spot]) => cells[spot]);

function drawCursors(glide) {
  const cursors = at === null ? [] : cursorsAt(at), gone = new Set(rings.keys());
  for (const [spot, number, angle, asleep] of cursors) {
    if (!gone.delete(number)) {
      rings.set(number, add(layer, "div", "eso-cursor"));
      rings.get(number).innerHTML = "<i></i><b></b>";
    }
    const ring = rings.get(number), [nose, badge] = ring.children;
    const near = [1, run.width].includes(Math.abs(spot - ring.spot));
    ring.style.transition = glide && near ? "left 90ms,top 90ms" : "";
    put(ring, ring.spot = spot, number);
    nose.style.cssText = angle < 0 || asleep ? "display:none" : `rotate:${angle}deg`;
    badge.textContent = (Object.keys(run.colours).length > 1 ? number + 1 : "") + (asleep ? "z" : "");
    badge.style.cssText = badge.textContent ? "background:" + run.colours[number] : "display:none";
  }
  for (const number of gone) {
    rings.get(number).remove();
    rings.delete(number);
  }
  trail.replaceChildren();
  for (let age = 1; at && age <= 6 && at - age >= frames[at].from; age++) {
    for (const [spot, number] of cursorsAt(at - age)) {
      const mark = add(trail, "div", "eso-trail");
      put(mark, spot, number);
      mark.style.opacity = 0.42 - age * 0.06;
    }
  }
  if (cursors.length) follow(cells[cursors[0][0]]);
}
// Scroll the grid alone; scrollIntoView would move the page too.
function follow(cell) {
  const inner = cell.getBoundingClientRect(), outer = board.getBoundingClientRect(), room = 2 * pitch;
  board.scrollLeft += Math.min(0, inner.left - outer.left - room) + Math.max(0, inner.right - outer.right + room);
  board.scrollTop += Math.min(0, inner.top - outer.top - room) + Math.max(0, inner.bottom - outer.bottom + room);
}

function drawLane(id) {
  const [[name, colour], ...slots] = run.lanes[id].map((slot) => run.slots[slot]);
  const lane = mould.cloneNode(true), [title, row] = lane.children, moulds = [...row.children];
  title.textContent = name;
  title.style.borderLeftColor = moulds[1].firstChild.style.borderColor = colour;
  row.replaceChildren(...slots.map(([value, character, caption, focused]) => {
    const slot = moulds[focused].cloneNode(true), [box, under] = slot.children;
    box.firstChild.textContent = value;
    box.lastChild.textContent = character && " " + character;
    under.textContent = caption;
    return slot;
  }));
  return lane;
}

function drawOutputAndCells() {
  for (const [spot, text] of finalCells) cells[spot].textContent = text;
  find(".eso-so-far").style.display = at === null ? "none" : "";
  if (at === null) return;
  const { reel, from } = frames[at], past = frames.slice(from, at + 1);
  find(".eso-output").textContent = reel.output + past.map((frame) => frame.output ?? "").join("");
  for (const [spot, text] of new Map([...reel.cells, ...past.flatMap((frame) => frame.writes ?? [])])) {
    if (!finalCells.has(spot)) finalCells.set(spot, cells[spot].textContent);
    cells[spot].textContent = text;
  }
}

function describe({ step, cursors }) {
  const text = `Step ${step.toLocaleString("en")} of ${BigInt(run.steps).toLocaleString("en")}`;
  if (cursors.length !== 1) return text;
  const [spot, , , asleep] = decode(cursors[0]), cell = cells[spot];
  const doing = asleep ? "Asleep" : cell ? `${cell.textContent}  ${cell.title.split("\n")[0]}` : "Outside the window";
  return `${text}    ${doing}`;
}

function show(index) {
  const glide = Math.abs(index - at) === 1 && (!playing || speed.value < 10);
  at = index;
  slider.value = at ?? 0;
  root.classList.toggle("eso-watching", at !== null);
  drawCursors(glide);
  drawOutputAndCells();
  memory.replaceChildren(...(at === null ? finalMemory : frames[at].lanes.map(drawLane)));
  caption.textContent = at === null ? "Play to watch the run. The memory below is as it ended." : describe(frames[at]);
  caption.style.opacity = at === null ? 0.7 : 1;
  const step = at === null ? "" : String(frames[at].step);
  for (const row of rows) row.classList.toggle("eso-now", row.firstChild.textContent === step);
}

for (const row of rows) {
  row.onclick = () => {
    const step = row.firstChild.textContent;
    if (!/^\d+$/.test(step)) return;
    go(frames.findLastIndex((frame) => frame.step <= BigInt(step)));
  };
}
const faster = (by) => {
  speed.selectedIndex = Math.max(0, Math.min(speed.length - 1, speed.selectedIndex + by));
};
const KEYS = {
  " ": toggle, ArrowLeft: back, ArrowRight: forward, Home: () => go(0), End: () => go(last),
  Escape: () => go(null), "+": () => faster(1), "-": () => faster(-1),
};
board.tabIndex = 0;
for (const element of [board, controls]) {
  // This keeps JupyterLab's own shortcuts away from these keys.
  element.dataset.lmSuppressShortcuts = true;
  element.onkeydown = (event) => {
    if (!KEYS[event.key] || event.target === speed || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    KEYS[event.key]();
  };
}
show(null);
// An error's cell may lie beyond the edge of a large grid's box.
const failed = grid.querySelector('[title$="· error"]');
if (failed) requestAnimationFrame(() => follow(failed));
