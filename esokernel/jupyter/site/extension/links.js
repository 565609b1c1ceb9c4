// The console that a shared link opens: its toolbar, and the button that copies a link.

const { Clipboard, Notification } = esokernelHost["@jupyterlab/apputils"];

const LASTING_SETTING = /^%(lang|limit|seed|view) +\S.*/gm;

/**
 * JupyterLite removes the toolbar, and the stop button with it, unless the address asks for it.
 * It reads its options from the fragment if that has any, and else from the query.
 */
export function requestToolbar() {
  const address = new URL(location.href);
  const part = address.hash.includes("=") ? "hash" : "search";
  const options = new URLSearchParams(address[part].slice(1));
  options.set("toolbar", "1");
  address[part] = options.toString();
  history.replaceState(history.state, "", address);
}

/**
 * Copies a link to the cell being typed, or else to the last one that ran. JupyterLite's own
 * button knows only the first.
 * @param {any} panel JupyterLab's ConsolePanel
 */
export function copyLink(panel) {
  /** @param {import("@jupyterlab/cells").Cell} cell */
  const textOf = (cell) => cell.model.sharedModel.getSource();
  const typed = textOf(panel.console.promptCell);
  const codeCells = [...panel.console.cells].filter((cell) => cell.model.type === "code");
  const cells = [...codeCells.map(textOf), typed].filter((text) => text.trim());

  const options = new URLSearchParams({ kernel: panel.sessionContext.session?.kernel?.name ?? "" });
  for (const code of [settingsIn(cells.slice(0, -1)), cells.at(-1)]) {
    if (code) options.append("code", code);
  }
  if (typed.trim()) options.set("execute", "0");
  // In the fragment, a long program cannot exceed a host's limit on the length of an address.
  Clipboard.copyToSystem(`${location.origin}${location.pathname}#${options}`);
  Notification.info("Copied a link to this program.", { autoClose: 5000 });
}

/**
 * One cell that restores the settings made in these cells, such as their `%lang`.
 * @param {string[]} cells
 */
function settingsIn(cells) {
  const lines = [...cells.join("\n").matchAll(LASTING_SETTING)];
  // A `%limit` line may set just one of the limits, so later ones do not replace it.
  const newest = new Map(lines.map(([line, name], i) => [name === "limit" ? i : name, line]));
  return [...newest.values()].join("\n");
}
