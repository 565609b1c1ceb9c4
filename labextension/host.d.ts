/** JupyterLab's own packages, which loader.js borrows. An extension declares those that it names. */
interface HostPackages {
  "@codemirror/state": typeof import("@codemirror/state");
  "@codemirror/view": typeof import("@codemirror/view");
  "@jupyterlab/codemirror": typeof import("@jupyterlab/codemirror");
  "@jupyterlab/notebook": typeof import("@jupyterlab/notebook");
  "@jupyterlab/settingregistry": typeof import("@jupyterlab/settingregistry");
  "@jupyterlab/ui-components": typeof import("@jupyterlab/ui-components");
}

declare var esokernelHost: HostPackages;
declare var _JUPYTERLAB: Record<string, object>;
