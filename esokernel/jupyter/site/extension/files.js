// The page's side of drive.py: the file browser's files, as bytes.

/** @typedef {import("@jupyterlab/services").Contents.IManager} Contents */

/**
 * The files and folders that `code` could name or complete, in a notebook in `folder`. A folder's
 * value is undefined, which Python gets as None. To save fetching a large site, only the files that
 * `code` names are read, and the others are given as empty.
 *
 * @param {Contents} contents
 * @param {string} folder
 * @param {string} code
 */
export async function readFiles(contents, folder, code) {
  /** @param {string} text */
  const unquoted = (text) => text.replace(/["']/g, "");
  /** @type {Map<string, Uint8Array | undefined>} */
  const files = new Map();

  /** @param {string} parent */
  async function visit(parent) {
    for (const { name, path, type } of (await contents.get(parent, { content: true })).content) {
      const isNamed = unquoted(code).includes(unquoted(name));
      if (type === "directory") {
        files.set(path, undefined);
        if (isNamed || `${folder}/`.startsWith(`${path}/`)) await visit(path);
      } else {
        files.set(path, isNamed ? await readFile(contents, path) : new Uint8Array());
      }
    }
  }

  await visit("");
  return files;
}

/**
 * @param {Contents} contents
 * @param {string} path
 */
async function readFile(contents, path) {
  const { content, format } = await contents.get(path, { content: true });
  if (format === "base64") return Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0));
  return new TextEncoder().encode(format === "json" ? JSON.stringify(content) : content);
}

/**
 * @param {Contents} contents
 * @param {string} path
 * @param {Uint8Array} bytes
 */
export async function writeFile(contents, path, bytes) {
  await contents.save(path, { type: "file", ...encoded(bytes) });
}

/**
 * @param {Uint8Array} bytes
 * @returns {{ format: "text" | "base64", content: string }}
 */
function encoded(bytes) {
  try {
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    return { format: "text", content: decoder.decode(bytes) };
  } catch {
    const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    return { format: "base64", content: btoa(binary) };
  }
}
