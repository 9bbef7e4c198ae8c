"""The computer's own Chromium under Playwright, and a desk for it to open."""

import contextlib
import shutil
import subprocess
import sys
from collections.abc import Iterator

from playwright.sync_api import Browser, ViewportSize, sync_playwright

LAPTOP: ViewportSize = {"width": 1366, "height": 768}
_NAMES = ("chromium", "chromium-browser", "google-chrome")
_OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@contextlib.contextmanager
def chromium() -> Iterator[Browser]:
    path = next(filter(None, map(shutil.which, _NAMES)), None)
    if not path:
        raise SystemExit(f"none of {', '.join(_NAMES)} is on PATH: install Chromium")
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=path, args=_OFFLINE) as browser,
    ):
        yield browser


@contextlib.contextmanager
def running_desk(home: str, port: int = 0) -> Iterator[str]:
    """The address of an `oilslip desk` that runs until the block ends."""
    arguments = ["desk", "--no-browser", "--port", str(port), "--home", home]
    command = [sys.executable, "-m", "oilslip", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as desk:
        try:
            assert desk.stdout
            yield desk.stdout.readline().strip()
        finally:
            desk.terminate()
