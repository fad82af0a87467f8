"""Fixtures for every test that drives a browser: of widgets, of the book and of JupyterLab."""

import pytest
from support.browser import FLAGS, LiveWidget, Pages, find_chromium, unavailable


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser():
    chromium = find_chromium()
    if chromium is None:
        unavailable("Chromium was not found: install it, or set STPKIT_CHROMIUM to its path.")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("Playwright is not installed: pip install playwright.")
    with sync_playwright() as playwright:
        instance = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        yield instance
        instance.close()


@pytest.fixture
def pages(browser, tmp_path):
    """Opens pages. A console error or an outside request on any of them fails the test."""
    opened = Pages(browser, tmp_path)
    yield opened
    opened.close()


@pytest.fixture
def open_page(pages):
    """``open_page(path, theme=, width=, touch=)`` returns Playwright's page."""
    return pages.open


@pytest.fixture
def open_widget(pages):
    """``open_widget(widget, theme=, width=, touch=)`` returns a settled ``LiveWidget``."""
    return lambda widget, **options: LiveWidget(pages.show(widget, **options)).settle()
