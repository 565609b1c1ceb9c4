// The input box, for which Python has to wait in the middle of a run.
//
// A browser with JavaScript Promise Integration can suspend Python until a promise settles. In any
// other, the worker blocks on a request, which JupyterLite's service worker passes to the page.

/** @typedef {{ line: string, interrupted: boolean }} Typed */
/** @typedef {{ url: string, browsingContextId: string }} Route through the service worker */

// Browsers stop a service worker that holds a request for long, so the worker asks over and over.
const HOLD_MILLISECONDS = 10_000;

/** The page's side. */
export class InputBox {
  #open;
  /** @type {Promise<Typed> | null} */
  #typed = null;
  /** @type {(typed: Typed) => void} */
  close = () => {};

  /** @param {(prompt: string) => void} open */
  constructor(open) {
    this.#open = open;
  }

  /** @param {string} prompt */
  async read(prompt) {
    const typed = await this.#wait(prompt);
    this.#typed = null;
    return typed;
  }

  /**
   * Like `read`, but gives null after a while and leaves the box open.
   * @param {string} prompt
   * @returns {Promise<Typed | null>}
   */
  async poll(prompt) {
    const timeout = new Promise((resolve) => setTimeout(resolve, HOLD_MILLISECONDS, null));
    return (await Promise.race([this.#wait(prompt), timeout])) && this.read(prompt);
  }

  /** @param {string} prompt */
  #wait(prompt) {
    this.#typed ??= new Promise((resolve) => {
      this.close = resolve;
      this.#open(prompt);
    });
    return this.#typed;
  }
}

/**
 * The worker's side, without Promise Integration. Gives null if no service worker answers.
 * @param {Route} route
 * @param {string} prompt
 * @returns {Typed | null}
 */
export function readThroughServiceWorker({ url, browsingContextId }, prompt) {
  try {
    for (;;) {
      const request = new XMLHttpRequest();
      request.open("POST", url, false);
      request.send(JSON.stringify({ browsingContextId, data: prompt }));
      if (request.status !== 200) return null;
      const typed = JSON.parse(request.responseText);
      if (typed) return typed;
    }
  } catch {
    return null;
  }
}
