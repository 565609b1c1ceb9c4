// Starts a kernel's worker, and tells the reader while that takes.

import { connect } from "./calls.js";

const { Notification } = esokernelHost["@jupyterlab/apputils"];

const LOADING = "The kernel is loading. Cells that you run will wait for it.";

export class Python {
  #worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  #notice = Notification.emit(LOADING, "in-progress", { autoClose: false });
  #call;
  #started;
  /** @type {Promise<never>} rejected when the worker can answer no more */
  #died = new Promise((_, reject) => {
    this.#worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(event.message ?? "worker.js did not load"));
    };
  });
  isLoaded = false;

  /**
   * @param {import("./worker.js").Options} options
   * @param {Parameters<typeof connect>[1]} functions what the worker may call
   */
  constructor(options, functions) {
    this.#call = connect(this.#worker, functions);
    this.#started = Promise.race([this.#call("start", options), this.#died]);
    this.#started.then(
      () => {
        this.isLoaded = true;
        Notification.dismiss(this.#notice);
      },
      () => {
        const message = "The kernel did not load. Check the connection, and reload the page.";
        Notification.update({ id: this.#notice, message, type: "error" });
      },
    );
  }

  /** @type {ReturnType<typeof connect>} */
  call = async (name, ...args) => {
    await this.#started;
    return Promise.race([this.#call(name, ...args), this.#died]);
  };

  stop() {
    this.#worker.terminate();
    Notification.dismiss(this.#notice);
  }
}
