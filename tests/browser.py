"""Drives a real JupyterLab, on this machine only, in headless chromium."""

import contextlib
import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

PATIENCE = 240  # seconds
NOTEBOOK = "jupyterapp.shell.currentWidget"
BROKEN = '[data-mime-type="application/vnd.jupyter.stderr"], .jupyter-widgets-error-widget, [data-mjx-error]'
# A page lives for seconds, which repays neither an optimising compiler nor a frugal heap.
SHORT_LIVED_PAGE = "--no-opt --no-maglev --single-threaded-gc --min-semi-space-size=64 --initial-old-space-size=1024"

# After a reload, ipywidgets looks for a widget for 2 s. If the kernel's widgets arrive in its last pause, which a busy
# machine makes long, it gives up without looking again. A widget that is really gone fails the second time too.
DRAW_LATE_WIDGETS_AGAIN = """{
    const retried = new WeakSet();
    setInterval(() => {
        for (const cell of window.jupyterapp?.shell.currentWidget?.content?.widgets ?? []) {
            cell.outputArea?.widgets.forEach((output, index) => {
                const view = output.widgets?.at(-1);
                if (view?.node.firstChild?.nodeValue?.endsWith("model not found") && !retried.has(view)) {
                    retried.add(view);
                    view.renderModel(cell.model.outputs.get(index));
                }
            });
        }
    }, 500);
}"""


class NoBrowser(RuntimeError):
    pass


class Lab:
    """One browser page. A cell is given by its index, or by a piece of its source (the first code cell to have it)."""

    def __init__(self, page, folder, home, address, token):
        self.page, self.folder = page, folder
        self._home, self._address, self._token = home, address, token

    def configure(self, dark=False, extension=True, windowing=False):
        """Takes effect at the next `open`.

        Without ``extension``, it is a JupyterLab that lacks ours. With ``windowing``, it draws only the cells in view.
        """
        page_config = {"disabledExtensions": {"pneuteach": not extension}, "buildCheck": False}
        _write_json(self._home / "config" / "labconfig" / "page_config.json", page_config)
        tracker = {"scrollPastEnd": False, "autoStartDefaultKernel": True}
        settings = {
            "notebook-extension/tracker": tracker if windowing else tracker | {"windowingMode": "none"},
            "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
            "apputils-extension/themes": {"theme": "JupyterLab Dark" if dark else "JupyterLab Light"},
        }
        for plugin, values in settings.items():
            _write_json(self._home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings", values)

    def clear(self):
        """Leave a blank page, no kernel and an empty folder."""
        browser = self.page.context
        used, self.page = self.page, browser.new_page()
        used.close()
        sessions, token = f"{self._address}/api/sessions", {"token": self._token}
        for session in browser.request.get(sessions, params=token).json():
            browser.request.delete(f"{sessions}/{session['id']}", params=token, fail_on_status_code=True)
        shutil.rmtree(self.folder)
        self.folder.mkdir()

    def open(self, name):
        """Open a notebook of ``folder`` and wait for its kernel."""
        self.page.goto(f"{self._address}/lab?reset&token={self._token}")
        self.page.wait_for_function("window.jupyterapp !== undefined", polling=100)
        self.page.evaluate("jupyterapp.restored.then(() => null)")
        self.open_tab(name)

    def reload(self):
        """Load the page again, as F5 does. The kernel lives on."""
        name = self.page.evaluate(f"{NOTEBOOK}.context.path")
        self.open(name)

    def close_tab(self):
        """Close the notebook without saving. Its kernel lives on."""
        self.page.evaluate(f"{NOTEBOOK}.context.model.dirty = false; {NOTEBOOK}.dispose()")

    def restart(self):
        self.page.evaluate(f"{NOTEBOOK}.sessionContext.restartKernel()")
        self.wait_until_idle()

    def open_tab(self, name):
        self.command("docmanager:open", path=str(name))
        self.page.wait_for_function(
            f"{NOTEBOOK}?.context?.isReady && {NOTEBOOK}.context.path === {json.dumps(str(name))}", polling=100
        )
        self.wait_until_idle()
        self.page.evaluate("jupyterapp.shell.collapseLeft()")

    def command(self, name, **arguments):
        self.page.evaluate(
            """([name, args, seconds]) => Promise.race([
                jupyterapp.commands.execute(name, args).then(() => null),
                new Promise((_, fail) => setTimeout(() => fail(new Error(name + " timed out")), 1000 * seconds))])""",
            [name, arguments, 2 * PATIENCE],
        )

    def wait_until_idle(self):
        self.page.wait_for_function(f"{NOTEBOOK}.sessionContext.session?.kernel?.status === 'idle'", polling=100)

    def index(self, cell):
        if isinstance(cell, int):
            return cell
        sources = self.page.evaluate(
            f"{NOTEBOOK}.content.widgets.map(c => c.model.type === 'code' ? c.model.sharedModel.getSource() : '')"
        )
        return [cell in source for source in sources].index(True)

    def cell(self, cell):
        """A playwright locator."""
        return self.page.locator(".jp-NotebookPanel:not(.lm-mod-hidden) .jp-Cell").nth(self.index(cell))

    def output(self, cell):
        """A playwright locator."""
        return self.cell(cell).locator(".jp-Cell-outputArea")

    def source(self, cell):
        return self.page.evaluate(f"{NOTEBOOK}.content.widgets[{self.index(cell)}].model.sharedModel.getSource()")

    def set_source(self, cell, source):
        model = f"{NOTEBOOK}.content.widgets[{self.index(cell)}].model.sharedModel"
        self.page.evaluate(f"source => {model}.setSource(source)", source)

    def run(self, cell):
        self.page.evaluate(f"{NOTEBOOK}.content.deselectAll(); {NOTEBOOK}.content.activeCellIndex = {self.index(cell)}")
        self.command("notebook:run-cell")
        self.wait_until_idle()

    def run_all(self):
        self.command("notebook:run-all-cells")
        self.wait_until_idle()

    def faults(self):
        """What a reader would see as broken: errors, warnings, failed widgets and failed maths, by cell index."""
        found = self.page.evaluate(
            f"""selector => {NOTEBOOK}.content.widgets.flatMap((cell, index) =>
                [...cell.node.querySelectorAll(selector)].map(node =>
                    `cell ${{index}}: ${{(node.dataset.mjxError ?? node.textContent).trim().split('\\n').pop()}}`))""",
            BROKEN,
        )
        return list(dict.fromkeys(found))

    def save(self):
        self.page.evaluate(f"{NOTEBOOK}.context.save()")

    def nudge_slider(self, cell, slider=0, key="ArrowRight"):
        """Move a slider of an explorer by one step, and wait for the new picture."""
        image = self.output(cell).locator("img.widget-image").element_handle()
        before = image.get_attribute("src")
        self.output(cell).locator(".noUi-handle").nth(slider).press(key)
        self.page.wait_for_function("([image, old]) => image.src !== old && image.complete", arg=[image, before])


@contextlib.contextmanager
def running_lab(folder, dark=False, environment=None):
    """Yields a `Lab` that serves ``folder``. ``environment`` adds to the kernel's variables."""
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not chromium:
        raise NoBrowser("There is no chromium on the PATH. On Debian: apt-get install chromium")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, sync_playwright() as playwright:
        home, token = Path(scratch), secrets.token_hex(16)
        with _server(folder, home, token, environment or {}) as address:
            # With a profile on disk, the browser compiles JupyterLab's scripts once and not at every load.
            browser = playwright.chromium.launch_persistent_context(
                home / "browser",
                executable_path=chromium,
                args=["--disable-gpu", f"--js-flags={SHORT_LIVED_PAGE}"],
                viewport={"width": 1100, "height": 900},
                timeout=1000 * PATIENCE,
            )
            with contextlib.closing(browser):
                browser.set_default_timeout(1000 * PATIENCE)
                browser.add_init_script(DRAW_LATE_WIDGETS_AGAIN)
                lab = Lab(browser.pages[0], folder, home, address, token)
                lab.configure(dark=dark)
                yield lab


@contextlib.contextmanager
def _server(folder, home, token, environment):
    private = {
        "IPYTHONDIR": "ipython",
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    variables = {name: str(home / part) for name, part in private.items()} | {"JUPYTER_TOKEN": token}
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"),
        f"--ServerApp.root_dir={folder}",
        "--ServerApp.jpserver_extensions=jupyter_lsp=False",
        f"--MappingKernelManager.kernel_info_timeout={PATIENCE}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with (home / "log").open("wb") as log:
        server = subprocess.Popen(command, env=os.environ | variables | environment, stdout=log, stderr=log)
    try:
        yield f"http://127.0.0.1:{_port(server, home)}"
    finally:
        server.terminate()
        try:
            server.wait(30)
        except subprocess.TimeoutExpired:
            server.kill()


def _port(server, home):
    deadline = time.monotonic() + PATIENCE
    while server.poll() is None and time.monotonic() < deadline:
        for path in home.glob("runtime/jpserver-*.json"):
            with contextlib.suppress(json.JSONDecodeError):
                return json.loads(path.read_text(encoding="utf-8"))["port"]
        time.sleep(0.2)
    raise RuntimeError("JupyterLab did not start:\n" + (home / "log").read_text(encoding="utf-8", errors="replace"))


def _write_json(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(content), encoding="utf-8")
