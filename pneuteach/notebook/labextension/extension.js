// A JupyterLab and Notebook 7 extension that makes a save keep the answers typed into a form.
//
// The kernel puts answers into a notebook by rewriting outputs. JupyterLab applies a rewrite only on the page that ran
// the cell, so not after a reload. Each of our outputs has its name in its metadata, and this finds it by that.
// It imports nothing and so needs no build. It is not in a folder "static", which browsers would cache for good.
(() => {
  const nameOf = metadata => metadata?.pneuteach_output?.name;
  const SAVE_DELAY = 500; // milliseconds, for the kernel to mark what is in the box

  function rewriteOutputs(notebook, message) {
    const { data, metadata } = message.content;
    if (message.header.msg_type !== "update_display_data" || !nameOf(metadata)) return;
    for (const { outputs } of notebook.model.cells) {
      for (let index = 0; index < (outputs?.length ?? 0); index++) {
        const old = outputs.get(index).metadata;
        if (nameOf(old) === nameOf(metadata) && JSON.stringify(old) !== JSON.stringify(metadata)) {
          outputs.set(index, { output_type: "display_data", data, metadata });
        }
      }
    }
  }

  // A widget's text box keeps every key to itself.
  function saveFromBox(app, event) {
    const isSave = (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey && event.key.toLowerCase() === "s";
    if (!isSave || !event.target.matches(".pneuteach-form input")) return;
    event.preventDefault();
    event.target.dispatchEvent(new Event("change", { bubbles: true }));
    setTimeout(() => app.commands.execute("docmanager:save"), SAVE_DELAY);
  }

  function activate(app) {
    app.docRegistry.addWidgetExtension("Notebook", {
      createNew(notebook) {
        notebook.sessionContext.iopubMessage.connect((_, message) => rewriteOutputs(notebook, message), notebook);
        notebook.node.addEventListener("keydown", event => saveFromBox(app, event), true);
        notebook.addClass("pneuteach-listens");
      },
    });
    const style = document.head.appendChild(document.createElement("style"));
    style.textContent = ".pneuteach-listens .pneuteach-without-extension { display: none !important }";
  }

  const plugin = { id: "pneuteach:keep-answers", autoStart: true, activate };
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB.pneuteach = { init() {}, get: async () => () => ({ __esModule: true, default: plugin }) };
})();
