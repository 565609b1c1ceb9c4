// Grid mode's commands, for the toolbar, the palette, the context menu and shortcuts.

/** @import { JupyterFrontEnd } from "@jupyterlab/application" */
/** @import { CodeMirrorEditor } from "@jupyterlab/codemirror" */
/** @import { INotebookTracker, NotebookPanel } from "@jupyterlab/notebook" */

import { caretField } from "./grid/caret.js";
import { perform } from "./grid/history.js";
import { deleteColumn, deleteRow, insertColumn, insertRow } from "./grid/rectangles.js";

const { CommandToolbarButton, LabIcon } = esokernelHost["@jupyterlab/ui-components"];

const GRID_MODE = "esokernel:grid-mode";
const RESHAPING = {
  "esokernel:insert-row": { label: "Insert Grid Row", command: insertRow },
  "esokernel:delete-row": { label: "Delete Grid Row", command: deleteRow },
  "esokernel:insert-column": { label: "Insert Grid Column", command: insertColumn },
  "esokernel:delete-column": { label: "Delete Grid Column", command: deleteColumn },
};
export const COMMANDS = [GRID_MODE, ...Object.keys(RESHAPING)];

const icon = new LabIcon({
  name: GRID_MODE,
  svgstr: `<svg xmlns="http://www.w3.org/2000/svg" width="16" viewBox="0 0 16 16">
    <path class="jp-icon3" fill="#616161" fill-rule="evenodd"
      d="M1 1h14v14H1zM2 2v3h3V2zm0 4v4h3V6zm0 5v3h3v-3zm4-9v3h4V2zm0 9v3h4v-3zm5-9v3h3V2zm0 4v4h3V6zm0 5v3h3v-3z"/>
  </svg>`,
});

/**
 * @param {JupyterFrontEnd["commands"]} commands
 * @param {INotebookTracker} notebooks
 * @param {{ isOn(): boolean, toggle(): Promise<void> }} gridMode
 */
export function addCommands(commands, notebooks, gridMode) {
  commands.addCommand(GRID_MODE, {
    label: "Grid Mode",
    caption: "Grid mode: type along the program's path",
    icon: ({ toolbar }) => (toolbar ? icon : undefined),
    isToggled: gridMode.isOn,
    execute: gridMode.toggle,
  });

  function gridView() {
    const editor = /** @type {CodeMirrorEditor | null | undefined} */ (
      notebooks.activeCell?.editor
    );
    return editor?.editor.state.field(caretField, false) ? editor.editor : null;
  }

  for (const [id, { label, command }] of Object.entries(RESHAPING)) {
    commands.addCommand(id, {
      label,
      isEnabled: () => gridView() !== null,
      execute() {
        const view = gridView();
        if (view) perform(view, command);
        view?.focus();
      },
    });
  }
}

/**
 * Returns a function that shows or hides the button. The button is made when it is first shown.
 * @param {JupyterFrontEnd["commands"]} commands
 * @param {NotebookPanel} panel
 */
export function toolbarButton(commands, { toolbar }) {
  /** @type {InstanceType<typeof CommandToolbarButton> | undefined} */
  let button;
  return (/** @type {boolean} */ shown) => {
    if (shown && !button) {
      button = new CommandToolbarButton({
        commands,
        id: GRID_MODE,
        args: { toolbar: true },
        label: "",
        noFocusOnClick: true,
      });
      if (!toolbar.insertAfter("cellType", GRID_MODE, button)) toolbar.addItem(GRID_MODE, button);
    }
    button?.setHidden(!shown);
  };
}
