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


class NoBrowser(RuntimeError):
    pass


class Lab:
    """One browser page. A cell is given by its index, or by a piece of its source (the first code cell to have it)."""

    def __init__(self, page, folder, url):
        self.page, self.folder, self.url = page, folder, url

    def open(self, name):
        """Open a notebook of ``folder`` and wait for its kernel."""
        self.page.goto(self.url)
        self.page.wait_for_function("window.jupyterapp !== undefined")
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
            f"{NOTEBOOK}?.context?.isReady && {NOTEBOOK}.context.path === {json.dumps(str(name))}"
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
def running_lab(folder, dark=False, environment=None, extension=True, windowing=False):
    """Yields a `Lab` that serves ``folder``. ``environment`` adds to the kernel's variables.

    Without ``extension``, it is a JupyterLab that lacks ours. With ``windowing``, it draws only the cells in view.
    """
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not chromium:
        raise NoBrowser("There is no chromium on the PATH. On Debian: apt-get install chromium")
    with _server(folder, dark, environment or {}, extension, windowing) as url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, timeout=1000 * PATIENCE)
        with contextlib.closing(browser):
            page = browser.new_page(viewport={"width": 1100, "height": 900})
            page.set_default_timeout(1000 * PATIENCE)
            yield Lab(page, folder, url)


@contextlib.contextmanager
def _server(folder, dark, environment, extension, windowing):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        home = Path(scratch)
        _write_settings(home / "settings", dark, windowing)
        (page_config := home / "config" / "labconfig" / "page_config.json").parent.mkdir(parents=True)
        page_config.write_text(json.dumps({"disabledExtensions": {"pneuteach": not extension}}), encoding="utf-8")
        private = {
            "JUPYTER_CONFIG_DIR": "config",
            "JUPYTER_DATA_DIR": "data",
            "JUPYTER_RUNTIME_DIR": "runtime",
            "JUPYTERLAB_SETTINGS_DIR": "settings",
            "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        }
        token = secrets.token_hex(16)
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
            yield f"http://127.0.0.1:{_port(server, home)}/lab?reset&token={token}"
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


def _write_settings(folder, dark, windowing):
    tracker = {"scrollPastEnd": False, "autoStartDefaultKernel": True}
    settings = {
        "notebook-extension/tracker": tracker if windowing else tracker | {"windowingMode": "none"},
        "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
        "apputils-extension/themes": {"theme": "JupyterLab Dark" if dark else "JupyterLab Light"},
    }
    for plugin, values in settings.items():
        path = folder / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values), encoding="utf-8")
