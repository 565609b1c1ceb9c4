// The site's plug-ins. The options that they read are written by build.py.

import { saveAfterEachEdit } from "./autosave.js";
import { BrowserKernel } from "./kernel.js";

const { PageConfig } = esokernelHost["@jupyterlab/coreutils"];
const { IServiceWorkerManager } = esokernelHost["@jupyterlite/apputils"];
const { IKernelClient, IKernelSpecs } = esokernelHost["@jupyterlite/services"];

/** @typedef {import("@jupyterlab/application").JupyterFrontEndPlugin<void>} Plugin */

// Read at once, since JupyterLite takes the path out of the address when it has opened it.
const linksToFile = new URLSearchParams(location.search).has("path");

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
    const allowsFiles = PageConfig.getOption("esokernelNoFiles") !== "true";
    const contents = allowsFiles ? app.serviceManager.contents : null;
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
    if (!path || linksToFile) return;
    app.restored.then(() => {
      const shown = [...app.shell.widgets("main")];
      if (shown.every((widget) => widget.id.startsWith("launcher"))) {
        app.commands.execute("docmanager:open", { path });
      }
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

export default [kernels, firstNotebook, autosave];
