// A kernel's web worker. It loads Pyodide and browser/kernel.py, and passes calls between Python and
// the page. Programs run here so that none can freeze the page.

import { connect } from "./calls.js";
import { readThroughServiceWorker } from "./input.js";
import { InterruptBuffer } from "./interrupts.js";

/**
 * @typedef {object} Options
 * @property {string} dialect
 * @property {string} folder
 * @property {boolean} files
 * @property {import("./input.js").Route | null} inputRoute
 */

const PACKAGES = "/packages";
const MAX_MEMORY_BYTES = 2 ** 30;
const PAGE_BYTES = 2 ** 16;

/** @type {import("pyodide").PyodideAPI} */
let pyodide;
/** @type {{ answer(message: string, buffers: unknown[]): Promise<string>, interrupt(): void }} */
let kernel;
/** @type {Options["inputRoute"]} */
let inputRoute;
/** @type {InterruptBuffer} for the request being answered */
let interruptBuffer;

const callPage = connect(self, { start, answer, interrupt: () => kernel.interrupt() });

/** What Python calls. */
const page = {
  /** @type {(message: string, buffers: Uint8Array[]) => void} */
  publish: (message, buffers) => void callPage("publish", message, buffers),
  /** @type {(code: string) => Promise<unknown>} */
  readFiles: (code) => callPage("readFiles", code),
  /** @type {(path: string, bytes: Uint8Array) => Promise<void>} */
  writeFile: (path, bytes) => callPage("writeFile", path, bytes),
  /** @type {(prompt: string) => Promise<unknown>} */
  readLine: (prompt) => callPage("readLine", prompt),
  /** @type {(prompt: string) => unknown} */
  readLineSync: (prompt) => inputRoute && readThroughServiceWorker(inputRoute, prompt),
  /** @param {boolean} watching */
  watchForInterrupt(watching) {
    pyodide.setInterruptBuffer(/** @type {any} */ (watching ? interruptBuffer : undefined));
  },
};

/** @param {Options} options */
async function start(options) {
  inputRoute = options.inputRoute;
  limitMemory();
  decompressWasm();
  const [packages] = await Promise.all([fetchPackages(), loadPython()]);
  pyodide.unpackArchive(packages, "zip", { extractDir: PACKAGES });
  // Take the current folder off the path, or a reader's random.py would shadow Python's.
  pyodide.runPython(`import sys; sys.path.remove(""); sys.path.append("${PACKAGES}")`);
  const { BrowserKernel } = pyodide.pyimport("esokernel.jupyter.site.browser.kernel");
  kernel = BrowserKernel(page, options.dialect, options.folder, options.files);
}

async function loadPython() {
  const indexURL = new URL("pyodide/", import.meta.url).href;
  // The build renames these two from .mjs, which some hosts do not serve as JavaScript.
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all([
    import(`${indexURL}pyodide.js`),
    import(`${indexURL}pyodide.asm.js`),
  ]);
  pyodide = await loadPyodide({ indexURL, createPyodideModule });
  // After a fatal error, such as an overflow of the browser's stack, no call ever returns.
  /** @type {any} */ (pyodide)._api.on_fatal = reportError.bind(self);
}

async function fetchPackages() {
  // The name stays the same when the site is built again, so ask whether the file has changed.
  const response = await fetch(new URL("packages.zip", import.meta.url), { cache: "no-cache" });
  if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
  return response.arrayBuffer();
}

/** The site holds Pyodide's largest file compressed, since a plain host would send it as it is. */
function decompressWasm() {
  const plainFetch = fetch;
  self.fetch = async (url, options) => {
    if (!String(url).endsWith(".wasm")) return plainFetch(url, options);
    const { body } = await plainFetch(`${url}.gzip`);
    const headers = { "Content-Type": "application/wasm" };
    return new Response(body?.pipeThrough(new DecompressionStream("gzip")), { headers });
  };
}

/** Caps the memory, so that Python raises MemoryError before the browser kills the tab. */
function limitMemory() {
  const { grow } = WebAssembly.Memory.prototype;
  WebAssembly.Memory.prototype.grow = function (pages) {
    if (this.buffer.byteLength + pages * PAGE_BYTES > MAX_MEMORY_BYTES) throw new RangeError();
    return grow.call(this, pages);
  };
}

/**
 * @param {import("@jupyterlab/services").KernelMessage.IMessage} request
 * @param {string} interruptUrl
 */
function answer({ buffers = [], ...message }, interruptUrl) {
  interruptBuffer = new InterruptBuffer(interruptUrl);
  return kernel.answer(JSON.stringify(message), buffers);
}
