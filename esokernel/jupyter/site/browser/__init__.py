"""The browser kernel's Python, which runs only under Pyodide."""
