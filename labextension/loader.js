// Lets JupyterLab load plain ES modules as an extension, with no build step.
//
// JupyterLab runs this classic script and expects a module-federation container under the
// extension's name. Ours reads the package.json beside it, borrows each of its `peerDependencies`
// from JupyterLab (a second copy of CodeMirror would not work), and imports the module that
// `jupyterlab._build.extension` names, whose default export is the plug-ins. Modules then write
//
//     const { EditorView } = esokernelHost["@codemirror/view"];
//
// No folder may be named `static`: browsers keep such files for a year, across upgrades.

/** @typedef {{ loaded?: unknown, get(): Promise<() => object> }} SharedPackage */

(() => {
  const folder = new URL(".", /** @type {HTMLScriptElement} */ (document.currentScript).src);
  const name = /** @type {string} */ (folder.pathname.split("/").at(-2));
  /** @type {Record<string, Record<string, SharedPackage>>} by name, then by version */
  let shared;

  /** @param {string} dependency */
  async function borrow(dependency) {
    // Other extensions may offer versions too. The one that is loaded is JupyterLab's.
    const versions = Object.values(shared[dependency]);
    const factory = await (versions.find(({ loaded }) => loaded) ?? versions[0]).get();
    window.esokernelHost = { ...window.esokernelHost, [dependency]: factory() };
  }

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB[name] = {
    /** @param {typeof shared} shareScope */
    init(shareScope) {
      shared = shareScope;
    },
    /** @param {string} path */
    async get(path) {
      const manifest = await (await fetch(new URL("package.json", folder))).json();
      await Promise.all(Object.keys(manifest.peerDependencies).map(borrow));
      const { default: plugins } = await import(new URL(path, folder).href);
      // JupyterLab writes to what it is given, which a module does not allow.
      return () => ({ __esModule: true, default: plugins });
    },
  };
})();
