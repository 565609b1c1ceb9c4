"""A JupyterLite site whose kernel runs in the reader's browser.

The modules here build it, starting from build.py. In the site, `extension/` runs on the page and
starts a web worker for each kernel, in which Pyodide runs `browser/`.
"""
