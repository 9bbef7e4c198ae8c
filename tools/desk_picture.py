"""Redraws docs/pictures/desk.png: the Files view on the simulated gasoline run."""

import tempfile
from pathlib import Path

from chromium import chromium, running_desk

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "pictures" / "desk.png"


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        running_desk(folder) as address,
        chromium() as browser,
    ):
        page = browser.new_page(viewport={"width": 1280, "height": 720}, locale="en-GB")
        page.goto(f"{address}#files")
        page.get_by_role("button", name="Gasoline run").click()
        page.locator(".paper").wait_for()
        page.mouse.move(0, 0)
        page.screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
