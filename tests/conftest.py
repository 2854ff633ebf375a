import io
import os
import shutil
import subprocess
import zipfile

import pytest

FIRST_RELEASE = "2183603"
collect_ignore = ["suite"]  # the plugins that pyproject.toml loads


@pytest.fixture(scope="session")
def first_release(tmp_path_factory, pytestconfig):
    """A folder with the library and the notebooks of the first release, taken from the history."""
    if not shutil.which("git"):
        pytest.skip("there is no git to read the history with")
    command = ["git", "archive", "--format=zip", FIRST_RELEASE, "pneuteach", "lessons", "solutions"]
    archive = subprocess.run(command, cwd=pytestconfig.rootpath, capture_output=True)
    if archive.returncode:
        pytest.skip("this copy of the project has no history")
    folder = tmp_path_factory.mktemp("first-release")
    with zipfile.ZipFile(io.BytesIO(archive.stdout)) as files:
        files.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def shared_lab(tmp_path_factory):
    """One server and one browser for a file's tests. Playwright cannot be started again while it runs."""
    from browser import NoBrowser, running_lab

    folder = tmp_path_factory.mktemp("lab") / "workbook"
    folder.mkdir()
    try:
        with running_lab(folder, environment={"PNEUTEACH_REMEMBER": "1"}) as running:
            yield running
    except NoBrowser as reason:
        if os.environ.get("PNEUTEACH_REQUIRE_BROWSER") == "1":
            raise
        pytest.skip(str(reason))


@pytest.fixture
def lab(shared_lab, request):
    """JupyterLab in a real browser, serving the empty folder ``lab.folder``. A parameter has its options."""
    shared_lab.configure(**getattr(request, "param", {}))
    yield shared_lab
    shared_lab.clear()
