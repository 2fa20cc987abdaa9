"""The built site, in Chromium: every page, the labs, the downloads and the PDF."""

import os
import re
import shlex
import subprocess
import sys

import browser
import nbformat
import pandas as pd
import pdf
import pytest
from helpers import REPORTS, popcore
from playwright.sync_api import expect, sync_playwright
from pypdf import PdfReader

from popcore.cli import handouts

SITE = pdf.ROOT / "_build" / "html"
PAGES = [name for _, name in pdf.contents()]
PHONE = {"width": 375, "height": 700}


@pytest.fixture(scope="module")
def site():
    if not browser.find():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(browser.MISSING)
    build = "from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-c", build, "build", pdf.ROOT, "-W", "--keep-going", "-n", "--all"]
    built = subprocess.run(command, capture_output=True, text=True)
    assert built.returncode == 0, built.stdout[-3000:] + built.stderr[-3000:]


@pytest.fixture(scope="module")
def chromium(site):
    with sync_playwright() as playwright:
        yield browser.launch(playwright)


@pytest.fixture
def visit(chromium):
    """Opens a file at phone width. Any script error or outside request fails the test."""
    page, faults = chromium.new_page(viewport=PHONE), []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("console", lambda said: said.type == "error" and faults.append(said.text))
    page.route(re.compile("^https?:"), lambda r: (faults.append(r.request.url), r.abort()))

    def opened(file):
        page.goto(file.as_uri())
        page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        return page

    yield opened
    page.close()
    assert not faults


def assert_reads_well(page):
    assert page.locator("mjx-merror, merror, .math:not(:has(mjx-container, math))").count() == 0
    assert page.locator("main img:not([alt]), main img[alt=''], table.dataframe").count() == 0
    assert page.locator("main img").count() == page.locator("figure:has(figcaption) img").count()
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    said = " ".join(page.locator(".cell_output, main > p, section > p").all_text_contents())
    assert not re.findall(r"np\.(?:float|int)64|dtype:|\bnan\b|\$[^$]*[_^\\][^$]*\$", said)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_opens_offline_without_a_fault(visit, name):
    page = visit(SITE / f"{name}.html")
    assert_reads_well(page)
    assert page.locator("details.pc-solution[open]").count() == 0
    if next(pdf.ROOT.glob(f"{name}.*")).suffix == ".py":
        link = page.locator("a.btn-download-notebook-button").first.get_attribute("href")
        download = nbformat.read((SITE / name).parent / link, as_version=4)
        assert download == handouts.handout(name.removeprefix("book/"))


def test_every_page_of_the_book_is_in_the_contents():
    assert {f"book/{name}" for name in handouts.pages()} <= set(PAGES)


@pytest.mark.parametrize("chapter", REPORTS)
def test_a_lab_shows_what_its_command_gives(visit, chapter, tmp_path):
    page = visit(SITE / f"book/{chapter}/projection.html")
    lab = page.locator(".pc-lab")
    for name in ("tfr", "e0_male", "e0_female", "net_migration", "year"):
        drawn = lab.locator("output").get_attribute("data-total")
        lab.locator(f"input[name={name}]").press("ArrowLeft" if name == "year" else "PageUp")
        assert lab.locator("output").get_attribute("data-total") != drawn
    page.reload()  # the address keeps the run
    year, shown = (int(lab.locator("output").get_attribute(f"data-{x}")) for x in ("year", "total"))

    program, *words = shlex.split(lab.locator("[data-command]").text_content())
    assert program == "popcore" and words.count("-p") >= 4
    finished = popcore(*words, cwd=tmp_path)
    assert finished.returncode == 0, finished.stderr
    result = tmp_path / words[-1]
    totals = pd.read_csv(result / "indicators.csv", index_col="year")["total"]
    assert shown == pytest.approx(totals[year], rel=0.001)
    assert_reads_well(visit(result / "projection.html"))


def test_the_menu_opens_on_a_phone(visit):
    page = visit(SITE / "book/ceylon/census.html")
    page.locator("button.primary-toggle:visible").first.click()
    page.get_by_role("link", name="Scorecard").first.click()
    expect(page.locator(".pc-scorecard tbody")).to_have_count(128, timeout=30_000)


def test_the_readme_has_the_figures_of_the_scorecard(site):
    table = (SITE.parent / "headline.md").read_text(encoding="utf-8")
    assert table in (pdf.ROOT / "README.md").read_text(encoding="utf-8"), "See _build/headline.md."


def test_a_table_and_a_term_are_linked_where_they_are_named(visit):
    page = visit(SITE / "book/ceylon/projection.html")
    page.get_by_role("link", name="Appendix Table 5").first.click()
    expect(page.locator("#table-a5")).to_contain_text("0.97139", use_inner_text=True)
    page = visit(SITE / "book/ceylon/projection.html")
    page.locator("a.pc-term", has_text="survival ratio").first.click()
    expect(page.locator(":target")).to_have_text(re.compile(r"^Survival ratio\."))
    page = visit(SITE / "book/ireland/report.html")  # this mention runs over the end of a line
    assert page.get_by_role("link", name="Tables A1", exact=True).count()


def test_no_solution_to_a_problem_is_published(site):
    files = [*SITE.glob("book/*/problems.html"), *SITE.glob("_sources/book/*/problems.*")]
    assert len(files) >= 3 * len(REPORTS)
    for file in files:
        assert not re.search(r'pc-solution"|"solution"|"mistakes"', file.read_text("utf-8")), file


def test_a_page_prints_with_its_solutions(chromium, tmp_path):
    pdf.write(chromium, tmp_path / "book.pdf", [("Ceylon", "book/ceylon/mortality")])
    book = PdfReader(tmp_path / "book.pdf")
    text = " ".join(" ".join(page.extract_text() for page in book.pages).split())
    assert "each one cost a whole life" in text and "Show the code" not in text
    assert book.outline[0].title == "Ceylon"
