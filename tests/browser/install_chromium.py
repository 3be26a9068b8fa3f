"""Make sure that the browser tests have a Chromium: the system's if it can be had, else Playwright's."""

import os
import shutil
import subprocess
import sys

from playwright.sync_api import sync_playwright

from tests.browser.harness import chromium_path


def found():
    with sync_playwright() as playwright:
        return chromium_path(playwright) is not None


def main():
    if not found() and shutil.which("apt-get") and os.geteuid() == 0:
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update", "-qq"], check=False)
        packages = ["chromium", "fonts-dejavu-core"]
        subprocess.run(
            ["apt-get", "install", "-qqy", "--no-install-recommends", *packages], env=quiet, check=False
        )
    if not found():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=False)
    if not found():
        sys.exit("No Chromium could be installed. Install one, or name yours in CLOSEPASS_CHROMIUM.")


if __name__ == "__main__":
    main()
