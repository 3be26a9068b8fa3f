import pytest
from playwright.sync_api import sync_playwright

from tests.browser.harness import Tab, chromium_path, launch, serving


# Not for the session: Playwright's event loop would look like a notebook's to the tests that follow.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        if chromium_path(playwright) is None:
            pytest.skip("no Chromium: `make test` installs one")
        with launch(playwright) as chromium:
            yield chromium


@pytest.fixture
def tab(browser, request):
    """A tab whose console errors and outside requests fail the test."""
    tab = Tab(browser)
    if not request.node.get_closest_marker("builds_ahead"):
        # A page that is not in front builds only the views that are opened, which halves a test's time.
        tab.context.add_init_script('Object.defineProperty(document, "hidden", {value: true})')
    yield tab
    tab.close()
    assert tab.faults == []


def _shared_server(folder, *paths):
    with serving(*paths, folder=folder) as server:
        yield server
        assert "Traceback" not in server.errors()


@pytest.fixture(scope="session")
def samples_server(tmp_path_factory):
    """Shared by the tests, which leave its workspace as they found it."""
    yield from _shared_server(tmp_path_factory.mktemp("samples"))


@pytest.fixture(scope="session")
def real_server(tmp_path_factory, reference_data):
    """NASA's conjunctions, test cases and histories, shared likewise."""
    nasa = reference_data / "nasa"
    paths = nasa / "conjunctions", nasa / "samples", nasa / "pc_histories.csv"
    yield from _shared_server(tmp_path_factory.mktemp("real"), *paths)
