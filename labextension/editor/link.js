// Puts questions to a notebook's kernel. `esokernel/jupyter/editor.py` is the other end.

/** @import { ISessionContext } from "@jupyterlab/apputils" */
/** @import { Kernel, KernelMessage as Message } from "@jupyterlab/services" */
/** @import { Preview, Tables } from "./protocol" */

import { Catalogue } from "./catalogue.js";
import { recallTables, rememberTables } from "./storage.js";

const { KernelMessage } = esokernelHost["@jupyterlab/services"];
const { UUID } = esokernelHost["@lumino/coreutils"];

const TARGET = "esokernel.editor";
const GONE = ["restarting", "autorestarting", "terminating", "dead"];

export class Link {
  /** @type {Catalogue | null} */
  catalogue = null;
  /** Rises whenever the kernel's named programs may have changed: at each run, and at a restart. */
  epoch = 0;
  /**
   * Whether this kernel has previews. Python has none before %load_ext, and an old kernel has none.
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
      this.epoch++;
      const kernel = session.session?.kernel;
      if (kernel && kernel.name !== this.#kernelName) {
        const tables = recallTables(kernel);
        [this.#kernelName, this.catalogue] = [kernel.name, tables && new Catalogue(tables)];
      }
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
      if (header.msg_type !== "execute_input") return;
      this.epoch++;
      if (this.#answers === "not yet") this.#answers = "unknown";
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
   * @param {boolean} isOurs another kernel is first asked whether it has %%eso, which is harmless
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
    if (!tables?.dialects) return;
    this.catalogue = new Catalogue(tables);
    if (this.#kernel) rememberTables(this.#kernel, isOurs, tables);
  }

  /**
   * @param {{ text: string, above: string[], eso: boolean }} question
   * @returns {Promise<Preview>}
   */
  preview(question) {
    return this.#ask(question);
  }

  /**
   * The names, among those that these cells give, whose programs differ from what last ran.
   * @param {{ named: string[], eso: boolean }} question
   * @returns {Promise<string[]>}
   */
  async changedNames(question) {
    return Reflect.get(await this.#ask(question), "changed") ?? [];
  }

  /** @param {object} data */
  async #ask(data) {
    const { answer } = await this.#send("comm_msg", { ...this.#comm, data });
    if (answer) return answer;
    this.#answers = "unknown";
    throw new Error("The kernel has lost the comm, as when another client restarts it");
  }

  /**
   * Waits for the kernel's answer, and rejects if the kernel goes first. JupyterLab's own comm
   * objects would start a thread in IPython, and work in only one notebook of a kernel.
   * @param {"comm_open" | "comm_msg" | "inspect_request"} msgType
   * @param {object} content
   * @returns {Promise<{ reply?: Message.IShellMessage, answer?: object }>}
   */
  async #send(msgType, content) {
    const kernel = this.#kernel;
    if (!kernel) throw new Error("There is no kernel");
    const options = { msgType, content, channel: "shell", session: kernel.clientId };
    const message = KernelMessage.createMessage(
      /** @type {Message.IOptions<Message.IInspectRequestMsg>} */ (options),
    );
    const pending = kernel.sendShellMessage(message, msgType === "inspect_request");
    this.#pending = pending;
    try {
      return await new Promise((resolve, reject) => {
        // During a top-level await, ipykernel answers a comm but sends no idle status for it.
        pending.onIOPub = (each) => {
          if (KernelMessage.isCommMsgMsg(each)) resolve({ answer: each.content.data });
          else if (KernelMessage.isCommCloseMsg(each)) resolve({});
        };
        pending.done.then((reply) => resolve({ reply }), reject);
      });
    } finally {
      pending.dispose();
      this.#pending = null;
    }
  }
}
