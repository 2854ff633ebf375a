import os

import pytest

os.environ["PNEUTEACH_REMEMBER"] = "0"


@pytest.fixture
def lab(tmp_path, request):
    """JupyterLab in a real browser, serving the empty folder ``lab.folder``. A parameter has its options."""
    from browser import NoBrowser, running_lab

    folder = tmp_path / "workbook"
    folder.mkdir()
    try:
        with running_lab(folder, environment={"PNEUTEACH_REMEMBER": "1"}, **getattr(request, "param", {})) as running:
            yield running
    except NoBrowser as reason:
        if os.environ.get("PNEUTEACH_REQUIRE_BROWSER") == "1":
            raise
        pytest.skip(str(reason))
