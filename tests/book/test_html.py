"""What can be checked in the built files without a browser."""

import functools
import json
import re
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from support.book import HTML, LESSONS, PAGES, ROOT, built, source

pytestmark = pytest.mark.book
NOTEBOOKS = [page for page in PAGES if "{code-cell}" in source(page)]


@functools.cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    path, broken = built(page), []
    for tag in parsed(path).select("[href], [src]"):
        link = urlsplit(tag.get("href") or tag.get("src") or "")
        if link.scheme:
            continue
        target = (path.parent / unquote(link.path)).resolve() if link.path else path
        anchor = unquote(link.fragment)
        if not target.is_file() or (anchor and not parsed(target).find(id=anchor)):
            broken.append(link.geturl())
    assert not broken


@pytest.mark.parametrize("page", NOTEBOOKS)
def test_outputs_hold_no_repr_bar_or_machine_path(page):
    text = "\n".join(out.get_text() for out in parsed(built(page)).select("article .output"))
    stray = (
        r"<[\w.]+ (object|size|at)\b|at 0x|np\.(float|int)\d|array\(|\w+Box\(|it/s|\d%\||\bnan\b"
    )
    assert not re.findall(stray, text)
    assert str(ROOT) not in built(page).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", NOTEBOOKS)
def test_every_computed_number_is_in_the_page(page):
    values = parsed(built(page)).select("article span.output.text_plain")
    assert len(values) == source(page).count("{eval}`")
    assert all(value.get_text().strip() for value in values)


@pytest.mark.parametrize("page", NOTEBOOKS)
def test_figures_have_alt_text_and_captions(page):
    article = parsed(built(page)).article
    for image in article.select("img"):
        assert len(image.get("alt", "")) > 20 and "_images" not in image["alt"], image["src"][:80]
    assert all(figure.figcaption for figure in article.select("figure"))


@pytest.mark.parametrize("page", NOTEBOOKS)
def test_the_downloaded_notebook_keeps_its_outputs(page):
    link = parsed(built(page)).select_one('a[href$=".ipynb"]')["href"]
    cells = json.loads((HTML / "chapters" / link).read_bytes())["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    assert all(cell["execution_count"] for cell in code)
    assert any(cell["outputs"] for cell in code)


@pytest.mark.parametrize("page", [*LESSONS, "workbench"])
def test_a_lesson_has_aims_a_summary_and_solved_exercises(page):
    article = parsed(built(page)).article
    assert "Aims" in [title.get_text() for title in article.select(".admonition-title")]
    assert article.find(id="summary")
    assert len(article.select("div.solution.dropdown")) == len(article.select("div.exercise")) >= 3
    assert article.select("div.solution .cell_output")
