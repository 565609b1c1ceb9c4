// The site's plug-ins. The options that they read are written by build.py.

import { saveAfterEachEdit } from "./autosave.js";
import { BrowserKernel } from "./kernel.js";
import { copyLink, requestToolbar } from "./links.js";

const { PageConfig, PathExt } = esokernelHost["@jupyterlab/coreutils"];
const { IServiceWorkerManager } = esokernelHost["@jupyterlite/apputils"];
const { IKernelClient, IKernelSpecs } = esokernelHost["@jupyterlite/services"];

/** @typedef {import("@jupyterlab/application").JupyterFrontEndPlugin<void>} Plugin */

// Read at once, since JupyterLite takes the path out of the address when it has opened it.
const linksToFile = new URLSearchParams(location.search).has("path");
const isSharedLink = PageConfig.getOption("esokernelNoFiles") === "true";
if (isSharedLink) requestToolbar(); // before JupyterLite's plug-ins read the address

/** @type {Plugin} */
const kernels = {
  id: "esokernel-browser:kernels",
  description: "Registers esokernel, and a kernel that starts in each dialect.",
  autoStart: true,
  requires: [IKernelSpecs, IKernelClient],
  optional: [IServiceWorkerManager],
  /**
   * @param {import("@jupyterlite/services").IKernelSpecs} specs
   * @param {import("@jupyterlite/services").IKernelClient} client
   * @param {import("@jupyterlite/apputils").IServiceWorkerManager | null} serviceWorker
   */
  activate(app, specs, client, serviceWorker) {
    // Anyone can write a link that runs a cell, so such a cell must not reach a reader's files.
    const contents = isSharedLink ? null : app.serviceManager.contents;
    const logo = new URL("logo-svg.svg", import.meta.url).href;
    /** @type {Record<string, { title: string, dialect: string }>} */
    const offered = JSON.parse(PageConfig.getOption("esokernelKernels"));
    for (const [name, { title, dialect }] of Object.entries(offered)) {
      const resources = { "logo-svg": logo };
      specs.register({
        spec: { name, display_name: title, language: "esokernel", argv: [], resources },
        create: async (options) => new BrowserKernel(options, dialect, contents, serviceWorker),
      });
    }

    // JupyterLite never tells a kernel of an interrupt.
    client.interrupt = async (id) => {
      const kernel = await client.getModel(id);
      if (kernel instanceof BrowserKernel) kernel.interrupt();
    };
  },
};

/** @type {Plugin} */
const firstNotebook = {
  id: "esokernel-browser:first-notebook",
  description: "Opens the site's first notebook, when there is nothing else to show.",
  autoStart: true,
  activate(app) {
    const path = PageConfig.getOption("esokernelFirstNotebook");
    if (!path || linksToFile || isSharedLink) return;
    app.restored.then(async () => {
      const shown = [...app.shell.widgets("main")];
      if (!shown.every((widget) => widget.id.startsWith("launcher"))) return;
      const notebook = await app.commands.execute("docmanager:open", { path });
      await notebook?.revealed;
      // In Firefox the notebook sometimes gets no focus, and a first click would then not edit.
      if (notebook && !app.shell.currentWidget) app.shell.activateById(notebook.id);
    });
  },
};

/** @type {Plugin} */
const autosave = {
  id: "esokernel-browser:autosave",
  description: "Saves notebooks and text files after each edit.",
  autoStart: true,
  activate(app) {
    for (const factory of ["Notebook", "Editor"]) {
      app.docRegistry.addWidgetExtension(factory, {
        createNew: (_widget, context) => void saveAfterEachEdit(context),
      });
    }
  },
};

/** @type {Plugin} */
const downloadNames = {
  id: "esokernel-browser:download-names",
  description: "Gives a downloaded or exported file its own name, which nbgrader needs.",
  autoStart: true,
  activate() {
    // JupyterLite clicks a link that names the whole path, which browsers turn into a_b.ipynb.
    document.addEventListener("click", ({ target }) => {
      if (target instanceof HTMLAnchorElement && target.download) {
        target.download = PathExt.basename(target.download);
      }
    });
  },
};

/** @type {Plugin} */
const share = {
  id: "esokernel-browser:share",
  description: "Copies a link to the console's program, in place of JupyterLite's command.",
  autoStart: isSharedLink,
  activate(app) {
    app.commands.addCommand("repl:copy-shareable-link", {
      label: "Copy link",
      caption: "Copy a link to this program",
      execute: () => copyLink(app.shell.currentWidget),
    });
  },
};

export default [kernels, firstNotebook, autosave, downloadNames, share];
