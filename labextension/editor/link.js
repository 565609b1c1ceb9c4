// Puts questions to a notebook's kernel. `esokernel/jupyter/editor.py` is the other end.

/** @import { ISessionContext } from "@jupyterlab/apputils" */
/** @import { Kernel, KernelMessage as Message } from "@jupyterlab/services" */
/** @import { Preview, Tables } from "./protocol" */

import { Catalogue } from "./catalogue.js";

const { KernelMessage } = esokernelHost["@jupyterlab/services"];
const { UUID } = esokernelHost["@lumino/coreutils"];

const TARGET = "esokernel.editor";
const GONE = ["restarting", "autorestarting", "terminating", "dead"];

export class Link {
  /** @type {Catalogue | null} */
  catalogue = null;
  /**
   * Whether this kernel has previews: Python has none before %load_ext, and an old one never has.
   * @type {"unknown" | "yes" | "not yet" | "no"}
   */
  #answers = "unknown";
  /** @type {Kernel.IShellFuture | null} */
  #pending = null;
  #kernelName = "";
  #session;

  /**
   * @param {ISessionContext} session
   * @param {() => void} changed called when the kernel may have something else to say
   */
  constructor(session, changed) {
    this.#session = session;
    const startAfresh = () => {
      this.#pending?.dispose();
      this.#answers = "unknown";
      const name = session.session?.kernel?.name ?? this.#kernelName;
      if (name !== this.#kernelName) [this.#kernelName, this.catalogue] = [name, null];
      changed();
    };
    startAfresh();
    session.kernelChanged.connect(startAfresh);
    session.connectionStatusChanged.connect(startAfresh);
    session.statusChanged.connect((_, status) => {
      if (GONE.includes(status)) startAfresh();
      else if (this.#answers === "unknown" && !this.#pending) changed();
    });
    session.iopubMessage.connect((_, { header }) => {
      if (header.msg_type !== "execute_input" || this.#answers !== "not yet") return;
      this.#answers = "unknown";
      changed();
    });
  }

  get #kernel() {
    const kernel = this.#session.session?.kernel;
    return kernel?.connectionStatus === "connected" && !GONE.includes(kernel.status)
      ? kernel
      : null;
  }

  get isReady() {
    return this.#answers === "yes" && this.#kernel !== null;
  }

  get needsGreeting() {
    return this.#answers === "unknown" && this.#kernel !== null;
  }

  /**
   * Finds out whether the kernel has previews, and fetches its catalogue.
   * @param {boolean} isOurs else it is asked first whether it has %%eso, which disturbs no kernel
   */
  async greet(isOurs) {
    if (!isOurs) {
      const content = { code: "%%eso", cursor_pos: 5, detail_level: /** @type {const} */ (0) };
      const { reply } = await this.#exchange("inspect_request", content);
      if (!Reflect.get(reply?.content ?? {}, "found")) {
        this.#answers = "not yet";
        return;
      }
    }
    const tables = /** @type {Tables | undefined} */ (await this.#ask({ kind: "catalogue" }));
    this.#answers = tables?.dialects ? "yes" : "no";
    if (tables?.dialects) this.catalogue = new Catalogue(tables);
  }

  /**
   * @param {{ text: string, above: string[] }} cell
   * @returns {Promise<Preview>}
   */
  async preview(cell) {
    return (await this.#ask({ kind: "preview", ...cell })) ?? {};
  }

  /**
   * Each question opens a comm, which is closed once it is answered. JupyterLab's own comm objects
   * would start a thread in IPython, and exist in only one of the notebooks that share a kernel.
   * @param {object} data
   */
  async #ask(data) {
    const id = { comm_id: UUID.uuid4() };
    const { answer } = await this.#exchange("comm_open", { ...id, target_name: TARGET, data });
    if (answer) this.#send("comm_close", { ...id, data: {} });
    return answer;
  }

  /**
   * Waits for the kernel to finish with a message, and rejects if it goes first.
   * @param {"comm_open" | "inspect_request"} kind
   * @param {object} content
   */
  async #exchange(kind, content) {
    const future = this.#send(kind, content);
    /** @type {object | undefined} */
    let answer;
    future.onIOPub = (message) => {
      if (KernelMessage.isCommMsgMsg(message)) answer = message.content.data;
    };
    this.#pending = future;
    try {
      return { reply: await future.done, answer };
    } finally {
      this.#pending = null;
    }
  }

  /**
   * @param {string} msgType
   * @param {object} content
   */
  #send(msgType, content) {
    const kernel = this.#kernel;
    if (!kernel) throw new Error("There is no kernel");
    const options = { msgType, content, channel: "shell", session: kernel.clientId };
    const message = KernelMessage.createMessage(
      /** @type {Message.IOptions<Message.IInspectRequestMsg>} */ (options),
    );
    return kernel.sendShellMessage(message, msgType.endsWith("_request"));
  }
}
