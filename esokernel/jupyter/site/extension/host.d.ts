interface HostPackages {
  "@jupyterlab/apputils": typeof import("@jupyterlab/apputils");
  "@jupyterlab/coreutils": typeof import("@jupyterlab/coreutils");
  "@jupyterlab/services": typeof import("@jupyterlab/services");
  "@jupyterlite/apputils": typeof import("@jupyterlite/apputils");
  "@jupyterlite/services": typeof import("@jupyterlite/services");
  "@lumino/signaling": typeof import("@lumino/signaling");
}
