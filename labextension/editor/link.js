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
  #comm = { comm_id: "" };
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
      if (GONE.includes(status) || status === "starting") startAfresh();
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
      const { reply } = await this.#send("inspect_request", content);
      if (!Reflect.get(reply?.content ?? {}, "found")) {
        this.#answers = "not yet";
        return;
      }
    }
    this.#comm = { comm_id: UUID.uuid4() };
    const opening = { ...this.#comm, target_name: TARGET, data: {} };
    const tables = /** @type {Tables | undefined} */ (
      (await this.#send("comm_open", opening)).answer
    );
    this.#answers = tables?.dialects ? "yes" : "no";
    if (tables?.dialects) this.catalogue = new Catalogue(tables);
  }

  /**
   * @param {{ text: string, above: string[] }} data
   * @returns {Promise<Preview>}
   */
  async preview(data) {
    const { answer } = await this.#send("comm_msg", { ...this.#comm, data });
    if (answer) return answer;
    this.#answers = "unknown";
    throw new Error("The kernel has lost the comm, as when another client restarts it");
  }

  /**
   * Waits for the kernel to finish with a message, and rejects if it goes first. JupyterLab's own
   * comm objects would start a thread in IPython, and work in only one notebook of a kernel.
   * @param {"comm_open" | "comm_msg" | "inspect_request"} msgType
   * @param {object} content
   */
  async #send(msgType, content) {
    const kernel = this.#kernel;
    if (!kernel) throw new Error("There is no kernel");
    const options = { msgType, content, channel: "shell", session: kernel.clientId };
    const message = KernelMessage.createMessage(
      /** @type {Message.IOptions<Message.IInspectRequestMsg>} */ (options),
    );
    /** @type {object | undefined} */
    let answer;
    this.#pending = kernel.sendShellMessage(message, msgType === "inspect_request");
    this.#pending.onIOPub = (each) => {
      if (KernelMessage.isCommMsgMsg(each)) answer = each.content.data;
    };
    try {
      return { reply: await this.#pending.done, answer };
    } finally {
      this.#pending = null;
    }
  }
}
