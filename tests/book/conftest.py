import os

import pytest
from support.book import HTML


@pytest.fixture(autouse=True, scope="module")
def built_book():
    if not (HTML / "index.html").exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Build the book first: make book")
