// Interrupts a worker that is too busy to read its messages.
//
// The usual way is shared memory, which needs headers that a static host does not send. So the
// page makes a blob URL and revokes it to interrupt, and the worker tries that URL now and then.

const SIGINT = 2;
const POLL_MILLISECONDS = 40;

/** The page's side. */
export class InterruptFlag {
  url = URL.createObjectURL(new Blob());

  raise() {
    URL.revokeObjectURL(this.url);
  }
}

/** The worker's side. Python reads item 0 many thousands of times a second, as if from an array. */
export class InterruptBuffer {
  #url;
  #due = 0;

  /** @param {string} url */
  constructor(url) {
    this.#url = url;
  }

  get 0() {
    if (Date.now() < this.#due) return 0;
    const raised = isRevoked(this.#url);
    this.#due = raised ? Number.POSITIVE_INFINITY : Date.now() + POLL_MILLISECONDS;
    return raised ? SIGINT : 0;
  }

  set 0(_cleared) {}
}

/** @param {string} url */
function isRevoked(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  try {
    request.send();
    return false;
  } catch {
    return true;
  }
}
