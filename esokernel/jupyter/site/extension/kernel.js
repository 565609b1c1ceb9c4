// A kernel as JupyterLite sees it. It does what ipykernel does for the native kernel: it hands
// requests to Python one at a time, says when it is busy, and drops the cells behind a failure.

import { readFiles, writeFile } from "./files.js";
import { InputBox } from "./input.js";
import { InterruptFlag } from "./interrupts.js";
import { Python } from "./python.js";

const { PageConfig } = esokernelHost["@jupyterlab/coreutils"];
const { KernelMessage } = esokernelHost["@jupyterlab/services"];
const { Signal } = esokernelHost["@lumino/signaling"];

/** @typedef {import("@jupyterlab/services").KernelMessage.IMessage & { content: any }} Message */

export class BrowserKernel {
  ready = Promise.resolve();
  isDisposed = false;
  /** @type {import("@lumino/signaling").Signal<this, void>} */
  disposed = new Signal(this);

  #sendMessage;
  #startPython;
  #python;
  #queue = Promise.resolve();
  /** @type {Message["header"] | undefined} the header of the request being answered */
  #current;
  /** When a cell last failed. Cells sent before that time are aborted. */
  #failedAt = "";
  #interruptFlag = new InterruptFlag();
  #inputBox = new InputBox((prompt) =>
    this.#send("stdin", "input_request", { prompt, password: false }),
  );

  /**
   * @param {import("@jupyterlite/services").IKernel.IOptions} options
   * @param {string} dialect
   * @param {import("./files.js").Contents | null} contents null where files are forbidden
   * @param {import("@jupyterlite/apputils").IServiceWorkerManager | null} serviceWorker
   */
  constructor({ id, name, location, sendMessage }, dialect, contents, serviceWorker) {
    this.id = id;
    this.name = name;
    this.location = location;
    this.#sendMessage = sendMessage;

    serviceWorker?.registerStdinHandler(id, (prompt) => this.#inputBox.poll(prompt));
    const inputRoute = serviceWorker && {
      url: `${PageConfig.getBaseUrl()}api/stdin/${id}`,
      browsingContextId: serviceWorker.browsingContextId,
    };
    const options = { dialect, folder: location, files: contents !== null, inputRoute };
    this.#startPython = () =>
      new Python(options, {
        publish: (message, buffers) => this.#publish(message, buffers),
        readLine: (prompt) => this.#inputBox.read(prompt),
        readFiles: (code) => contents && readFiles(contents, location, code),
        writeFile: (path, bytes) => contents && writeFile(contents, path, bytes),
      });
    this.#python = this.#startPython();
  }

  /**
   * Queues the message and returns at once. JupyterLite's own queue would drop every message after
   * a failed cell, widget messages included, even if the cell is tagged `raises-exception`.
   * @param {Message} message
   */
  async handleMessage(message) {
    if (message.header.msg_type === "input_reply") {
      this.#inputBox.close({ line: message.content.value, interrupted: false });
    } else {
      const flag = this.#interruptFlag;
      this.#queue = this.#queue.then(() => this.#handle(message, flag)).catch(console.error);
    }
  }

  /** Interrupts the running request and every queued one, even while the kernel is loading. */
  interrupt() {
    this.#interruptFlag.raise();
    this.#interruptFlag = new InterruptFlag();
    this.#inputBox.close({ line: "", interrupted: true });
    this.#python.call("interrupt");
  }

  dispose() {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.#python.stop();
    this.disposed.emit();
  }

  /**
   * @param {Message} request
   * @param {InterruptFlag} flag
   */
  async #handle(request, flag) {
    const { msg_type: kind, date } = request.header;
    const isCell = kind === "execute_request";
    this.#current = request.header;
    this.#send("iopub", "status", { execution_state: "busy" });
    const reply =
      isCell && date <= this.#failedAt ? { status: "aborted" } : await this.#answer(request, flag);
    if (isCell && reply.status === "error" && request.content.stop_on_error !== false) {
      this.#failedAt = new Date().toISOString();
    }
    if (reply) this.#send(request.channel, kind.replace("_request", "_reply"), reply);
    this.#send("iopub", "status", { execution_state: "idle" });
  }

  /**
   * @param {Message} request
   * @param {InterruptFlag} flag
   */
  async #answer(request, flag) {
    try {
      return JSON.parse(await this.#python.call("answer", request, flag.url));
    } catch (error) {
      const { isLoaded } = this.#python;
      const advice = isLoaded
        ? "The kernel crashed, and is starting again. Run the earlier cells once more."
        : "The kernel did not load. Check the connection, and reload the page.";
      const failure = { ename: "KernelError", evalue: advice, traceback: [advice, `${error}`] };
      this.#send("iopub", "error", failure);
      if (isLoaded) {
        this.#python.stop();
        this.#python = this.#startPython();
      }
      const hasReply = request.header.msg_type.endsWith("_request");
      return hasReply ? { status: "error", execution_count: null, ...failure } : null;
    }
  }

  /**
   * @param {string} message as JSON
   * @param {Uint8Array[]} buffers
   */
  #publish(message, buffers) {
    const { msgType, content, ...rest } = JSON.parse(message);
    this.#send("iopub", msgType, content, { ...rest, buffers });
  }

  /**
   * @param {string} channel
   * @param {string} msgType
   * @param {object} content
   * @param {object} [rest]
   */
  #send(channel, msgType, content, rest) {
    // JupyterLite finds the client by the message's session, and drops it if that client has gone.
    const session = this.#current?.session;
    /** @type {any} */
    const options = { channel, msgType, content, session, parentHeader: this.#current, ...rest };
    this.#sendMessage(KernelMessage.createMessage(options));
  }
}
