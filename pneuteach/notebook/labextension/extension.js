// A JupyterLab and Notebook 7 extension that makes a save keep the answers typed into a form.
//
// The kernel puts answers into a notebook by rewriting outputs. JupyterLab applies a rewrite only on the page that ran
// the cell, so not after a reload. Each of our outputs has its name in its metadata, and this finds it by that.
// It imports nothing and so needs no build. It is not in a folder "static", which browsers would cache for good.
(() => {
  const DELAY = 500; // milliseconds, for the kernel to mark what is in a box, or for the cells to settle
  // It does nothing in a kernel that has no worksheet.
  const RESEND = 'getattr(__import__("sys").modules.get("pneuteach.notebook.page"), "resend_outputs", len)';

  const nameOf = metadata => metadata?.pneuteach_output?.name;
  const isObject = value => value?.constructor === Object;
  // Saving sorts the keys, which is no change.
  const asText = metadata =>
    JSON.stringify(metadata, (_, value) => (isObject(value) ? Object.entries(value).sort() : value));

  function* namedOutputs(notebook) {
    for (const { outputs } of notebook.model?.cells ?? []) {
      for (let index = 0; index < (outputs?.length ?? 0); index++) {
        if (nameOf(outputs.get(index).metadata)) yield [outputs, index];
      }
    }
  }

  function rewriteOutputs(notebook, message) {
    const { data, metadata } = message.content;
    if (message.header.msg_type !== "update_display_data" || !nameOf(metadata)) return;
    for (const [outputs, index] of namedOutputs(notebook)) {
      const old = outputs.get(index).metadata;
      if (nameOf(old) === nameOf(metadata) && asText(old) !== asText(metadata)) {
        outputs.set(index, { output_type: "display_data", data, metadata });
      }
    }
  }

  // A page loaded from disk lacks what was answered since, and a pasted cell may hold what the kernel never saw.
  function catchUp(notebook) {
    const kernel = notebook.sessionContext.session?.kernel;
    const onPage = [...namedOutputs(notebook)].map(([outputs, index]) => outputs.get(index).metadata);
    if (kernel?.connectionStatus === "connected" && onPage.length) {
      const code = `${RESEND}(${JSON.stringify(JSON.stringify(onPage))})`; // a JSON string is a Python string too
      kernel.requestExecute({ code, silent: true, store_history: false, stop_on_error: false });
    }
  }

  // A widget's text box keeps every key to itself.
  function saveFromBox(app, event) {
    const isSave = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key.toLowerCase() === "s";
    if (!isSave || event.altKey || !event.target.matches(".pneuteach-form :is(input, textarea)")) return;
    event.preventDefault();
    event.target.dispatchEvent(new Event("change", { bubbles: true }));
    setTimeout(() => app.commands.execute("docmanager:save"), DELAY);
  }

  function listenTo(app, notebook) {
    let timer;
    const catchUpSoon = () => {
      clearTimeout(timer);
      timer = setTimeout(() => notebook.isDisposed || catchUp(notebook), DELAY);
    };
    notebook.sessionContext.iopubMessage.connect((_, message) => rewriteOutputs(notebook, message), notebook);
    notebook.sessionContext.connectionStatusChanged.connect(() => catchUp(notebook), notebook);
    notebook.model.cells.changed.connect(catchUpSoon, notebook);
    notebook.node.addEventListener("keydown", event => saveFromBox(app, event), true);
    notebook.addClass("pneuteach-listens");
  }

  function activate(app) {
    app.docRegistry.addWidgetExtension("Notebook", { createNew: notebook => listenTo(app, notebook) });
    const style = document.head.appendChild(document.createElement("style"));
    style.textContent = ".pneuteach-listens .pneuteach-without-extension { display: none !important }";
  }

  const plugin = { id: "pneuteach:keep-answers", autoStart: true, activate };
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB.pneuteach = { init() {}, get: async () => () => ({ __esModule: true, default: plugin }) };
})();
