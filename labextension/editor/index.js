// The editor's plug-in. docs/editor.md says what it does, and how its modules fit together.

/** @import { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application" */
/** @import { ICommandPalette as Palette } from "@jupyterlab/apputils" */
/** @import { INotebookTracker as Notebooks, NotebookPanel } from "@jupyterlab/notebook" */
/** @import { ISettingRegistry as Registry } from "@jupyterlab/settingregistry" */

import { addCommands, COMMANDS, toolbarButton } from "./commands.js";
import { beforeShortcuts } from "./keys.js";
import { NotebookEditor } from "./notebook.js";

const { ICommandPalette } = esokernelHost["@jupyterlab/apputils"];
const { INotebookTracker } = esokernelHost["@jupyterlab/notebook"];
const { ISettingRegistry } = esokernelHost["@jupyterlab/settingregistry"];

/** @typedef {Record<keyof typeof import("../schemas/esokernel/editor.json")["properties"], boolean>} Settings */

const ID = "esokernel:editor";

/**
 * @param {JupyterFrontEnd} app
 * @param {Registry} registry
 * @param {Notebooks | null} notebooks
 * @param {Palette | null} palette
 */
async function activate(
  { commands, serviceManager: { kernelspecs } },
  registry,
  notebooks,
  palette,
) {
  if (!notebooks) return;
  const href = new URL("editor.css", import.meta.url).href;
  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));

  window.addEventListener("keydown", beforeShortcuts, { capture: true });

  const saved = await registry.load(ID);
  /** @type {Set<NotebookEditor>} */
  const editors = new Set();
  /** @type {import("./notebook.js").Host} */
  const host = {
    settings: /** @type {Settings} */ (saved.composite),
    execute: (command) => void commands.execute(command),
    languageOf: (kernel) => kernelspecs.specs?.kernelspecs[kernel]?.language,
  };

  /** @param {Settings} settings */
  function use(settings) {
    host.settings = settings;
    commands.notifyCommandChanged(COMMANDS[0]);
    for (const editor of editors) editor.schedule();
  }

  /** @param {NotebookPanel} panel */
  function attach(panel) {
    const showButton = toolbarButton(commands, panel);
    const editor = new NotebookEditor(panel, host, (acts) => {
      showButton(acts);
      panel.content.toggleClass("esoedit-notebook", acts); // the shortcut's selector
    });
    editors.add(editor);
    panel.disposed.connect(() => editors.delete(editor));
  }

  addCommands(commands, notebooks, {
    isOn: () => host.settings.gridMode,
    toggle() {
      // Apply the change at once, since the server may save it only after the next key.
      use({ ...host.settings, gridMode: !host.settings.gridMode });
      return saved.set("gridMode", host.settings.gridMode);
    },
  });
  for (const command of COMMANDS) palette?.addItem({ command, category: "Esokernel" });
  saved.changed.connect(() => use(/** @type {Settings} */ (saved.composite)));
  kernelspecs.specsChanged.connect(() => use(host.settings));
  notebooks.forEach(attach);
  notebooks.widgetAdded.connect((_, panel) => attach(panel));
}

/** @type {JupyterFrontEndPlugin<void>} */
export default {
  id: ID,
  description: "Colours, a live path and grid mode for esokernel's programs.",
  autoStart: true,
  requires: [ISettingRegistry],
  optional: [INotebookTracker, ICommandPalette],
  activate,
};
