// Saves a document soon after each edit, since saving costs next to nothing here and a tab is soon
// closed. A short interval for JupyterLab's own autosave will not do: it takes what is typed during
// a save for saved, and it reports two overlapping saves as someone else's change to the file.

const PAUSE_MILLISECONDS = 1000;

/** @param {import("@jupyterlab/docregistry").DocumentRegistry.Context} context */
export async function saveAfterEachEdit(context) {
  await context.ready;
  const save = context.save.bind(context);
  let saving = Promise.resolve();
  context.save = () => {
    saving = saving.then(save, save);
    return saving;
  };

  let timer = 0;
  context.model.contentChanged.connect(() => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      // JupyterLab has shown the reader any failure.
      if (!context.isDisposed) context.save().catch(() => {});
    }, PAUSE_MILLISECONDS);
  });
}
