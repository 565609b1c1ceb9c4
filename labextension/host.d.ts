/** JupyterLab's own packages, which loader.js borrows. An extension declares those that it names. */
interface HostPackages {
  "@codemirror/language": typeof import("@codemirror/language");
  "@codemirror/state": typeof import("@codemirror/state");
  "@codemirror/view": typeof import("@codemirror/view");
  "@jupyterlab/apputils": typeof import("@jupyterlab/apputils");
  "@jupyterlab/notebook": typeof import("@jupyterlab/notebook");
  "@jupyterlab/services": typeof import("@jupyterlab/services");
  "@jupyterlab/settingregistry": typeof import("@jupyterlab/settingregistry");
  "@jupyterlab/ui-components": typeof import("@jupyterlab/ui-components");
  "@lumino/coreutils": typeof import("@lumino/coreutils");
}

declare var esokernelHost: HostPackages;
declare var _JUPYTERLAB: Record<string, object>;
