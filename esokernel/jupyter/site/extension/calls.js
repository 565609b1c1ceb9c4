// Function calls between the page and a worker, in both directions.

/**
 * Lets the other side call `functions`, and returns a function that calls one of its own.
 *
 * @param {Pick<Worker, "addEventListener"> & { postMessage(message: object): void }} port
 * @param {Record<string, (...args: any[]) => unknown>} functions
 * @returns {(name: string, ...args: unknown[]) => Promise<any>}
 */
export function connect(port, functions) {
  /** @type {Map<number, { resolve(value: unknown): void, reject(error: Error): void }>} */
  const waiting = new Map();
  let lastId = 0;

  port.addEventListener("message", async ({ data: { id, name, args, result, error } }) => {
    if (name) {
      try {
        port.postMessage({ id, result: await functions[name](...args) });
      } catch (thrown) {
        port.postMessage({ id, error: String(thrown) });
      }
    } else {
      const call = waiting.get(id);
      waiting.delete(id);
      if (error) call?.reject(new Error(error));
      else call?.resolve(result);
    }
  });

  return (name, ...args) =>
    new Promise((resolve, reject) => {
      waiting.set(++lastId, { resolve, reject });
      port.postMessage({ id: lastId, name, args });
    });
}
