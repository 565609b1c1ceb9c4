// Saves a document soon after each edit, and never otherwise.
//
// A save makes a private copy in the browser, which from then on hides the published file. So an
// unchanged document is not saved, whether JupyterLab's timer, Ctrl+S or Download asks for it.
//
// A short interval for JupyterLab's own autosave will not do: it counts what is typed during a save
// as saved, and it reports two overlapping saves as someone else's change to the file.

const PAUSE_MILLISECONDS = 1000;

/** @typedef {import("@jupyterlab/docregistry").DocumentRegistry.Context} Context */

/** @type {WeakSet<Context>} two views of one document share a context */
const watched = new WeakSet();

/** @param {Context} context */
export async function saveAfterEachEdit(context) {
  if (watched.has(context)) return;
  watched.add(context);
  await context.ready;
  const { model } = context;
  const [save, revert] = [context.save.bind(context), context.revert.bind(context)];
  let stored = snapshot(context);

  async function saveIfEdited() {
    const current = snapshot(context);
    if (isEdited(stored, current)) {
      await save();
      stored = current;
    } else {
      model.dirty = false;
    }
  }

  let saving = Promise.resolve();
  context.save = () => {
    saving = saving.then(saveIfEdited, saveIfEdited);
    return saving;
  };
  context.revert = async () => {
    await revert();
    stored = snapshot(context);
  };

  let timer = 0;
  model.contentChanged.connect(() => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      // JupyterLab has already shown the reader any failure.
      if (!context.isDisposed) context.save().catch(() => {});
    }, PAUSE_MILLISECONDS);
  });
}

/**
 * The document's text, without the metadata that a kernel writes into a notebook when it starts.
 * @param {Context} context
 * @returns {{ text: string, kernel?: string }}
 */
function snapshot({ model }) {
  /** @type {any} */
  const content = model.toJSON();
  if (!content?.cells) return { text: model.toString() };
  const { kernelspec, language_info: _, ...metadata } = content.metadata;
  return { text: JSON.stringify([content.cells, metadata]), kernel: kernelspec?.name };
}

/**
 * Choosing another kernel is an edit. Getting the default one, where none was named, is not.
 * @param {ReturnType<typeof snapshot>} before
 * @param {ReturnType<typeof snapshot>} after
 */
function isEdited(before, after) {
  return before.text !== after.text || (!!before.kernel && before.kernel !== after.kernel);
}
