"""The page in headless Chromium, the figures, and the notebook forms."""

import shutil
import xml.etree.ElementTree as ET

import pytest
from support import DATA, computed, grid_of, run

import pyzrl

HOSTILE = "</script><img/src=x/onerror=alert(1)>"


@pytest.fixture(scope="module")
def browser():
    api, path = pytest.importorskip("playwright.sync_api"), shutil.which("chromium")
    if path is None:
        pytest.skip("Chromium is absent")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a grid's page. Any script error, dialog or request for another file fails the test."""
    trouble = []

    def open_page(grid, scheme="light", **options):
        (tmp_path / "page.html").write_text(pyzrl.show(grid, "html", **options), encoding="utf-8")
        page = browser.new_page(viewport={"width": 1366, "height": 900}, color_scheme=scheme)
        page.on("pageerror", trouble.append)
        page.on("dialog", trouble.append)
        page.on("request", lambda request: request.url.endswith("page.html") or trouble.append(request.url))
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield open_page
    assert trouble == []


def click_cell(page, grid, row, column):
    box = page.locator("#grid .paper rect").nth((row - 1) * grid.columns + column - 1).bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def pixel(page, i, j):
    return page.evaluate(f"[...document.getElementById('matrix').getContext('2d').getImageData({j}, {i}, 1, 1).data]")


@pytest.mark.slow
def test_pick_two_cells_step_through_and_follow_a_lemma(visit):
    grid = pyzrl.read_grid("m15")
    page = visit(grid)
    assert page.inner_text("#verdict") == "admissible under rw3plus"
    assert page.locator("#grid .links path").count() == grid.two_edges
    click_cell(page, grid, 10, 4)
    click_cell(page, grid, 14, 1)
    assert page.inner_text("#claim") == "a10,4 and P3 are orthogonal: 1 transfer"
    assert "rows 10, 15; columns 2, 4" in page.inner_text("#steps [aria-current]")
    assert [page.locator(f"#marks {shape}").count() for shape in (".outline", "line.from", "line.to")] == [1, 1, 1]
    page.click("#next")
    assert (
        "share column 3" in page.inner_text("#steps [aria-current]") and page.locator("#marks line.ground").count() == 1
    )
    page.click("#more a >> nth=0")
    page.locator("#claim", has_text="b8 is resolved").wait_for()
    page.go_back()
    page.locator("#claim", has_text="a10,4 and P3").wait_for()


@pytest.mark.slow
def test_by_keyboard_alone(visit):
    page = visit("m12")
    for key in ["Tab", "Tab", "Enter", "ArrowDown", "ArrowRight", "Enter"]:
        page.keyboard.press(key)
    proof = pyzrl.derive("a_1_1", "b_5")
    assert page.inner_text("#claim").startswith(f"a1,1 and b5 are orthogonal: {proof.cost} ")
    page.keyboard.press("n")
    assert page.inner_text("#position") == f"2 of {proof.cost + 1}"
    while page.evaluate("document.activeElement.id") != "matrix":
        page.keyboard.press("Tab")
    for key in ["ArrowRight", "Enter"]:
        page.keyboard.press(key)
    assert page.inner_text("#claim") == "a1,1 and a1,2 are orthogonal: 0 transfers"


@pytest.mark.slow
def test_open_pairs_stand_out_and_give_their_reason(visit):
    page = visit(computed("c4"))
    box = page.locator("#matrix").bounding_box()
    page.mouse.click(box["x"] + box["width"] * 0.5, box["y"] + box["height"] * 0.3)
    assert page.inner_text("#claim") == "a1,2 and a2,1: not certified (open)" and "None is grounded" in page.inner_text(
        "#more"
    )
    red, green, _, _ = pixel(page, 1, 2)
    assert red > 3 * green and pixel(page, 0, 1) != pixel(page, 1, 2)


@pytest.mark.slow
def test_a_page_has_the_ties_and_the_why_not(visit):
    tied = grid_of("4 5 / 2 3 / 5 3 / 1 4 / 1 2")
    page = visit(tied, rules="complete")
    page.evaluate("showPair(3, 3)")
    assert "b4 is resolved: 1 tie" in page.inner_text("#claim") and "Hence u1 = 0" in page.inner_text("#steps")
    assert page.locator("#marks rect").count() == 4
    assert "--rules complete" in visit(tied).inner_text("#why-not")
    assert "= (x1 y1 + x2 y2)^2" in visit(grid_of("* 1 / 1 *")).inner_text("#why-not")


@pytest.mark.slow
def test_light_and_dark(visit):
    page = visit("m12", "dark")
    dark = pixel(page, 0, 1)
    page.click("#theme")
    assert max(dark[:3]) < 100 < min(pixel(page, 0, 1)[:3])


@pytest.mark.slow
def test_a_label_stays_text(visit):
    page = visit(pyzrl.Grid([["<b>", HOSTILE], [HOSTILE, "<b>"]]))
    assert page.inner_text("#claim").startswith(f"{HOSTILE} and <b> are orthogonal")
    assert page.locator("b, img").count() == 0 and "<b>" in page.locator("#grid").text_content()


@pytest.mark.parametrize(
    ("grid", "rules"),
    [
        ("m40", "rw3plus"),
        (computed("seed_unresolved"), "rw3plus"),
        (computed("opposed_4x2"), "signed"),
        (grid_of("."), "rw3"),
    ],
)
@pytest.mark.slow
def test_entries_of_every_kind_open(grid, rules, visit):
    script = """() => Object.keys(data.proofs).filter((key, k) => k < 50 || k % 23 === 0).map((key) => {
        showPair(...key.split(",").map(Number));
        state.frames.forEach((frame) => frame.marks());
        return /undefined|NaN/.test(document.querySelector("main").innerHTML) || !state.frames.length;
    }).filter(Boolean).length"""
    assert visit(grid, rules=rules).evaluate(script) == 0


def test_a_figure_has_a_panel_for_each_rectangle_and_the_ground():
    figure = ET.fromstring(run("derive", "b_1", "b_15", "--format", "svg").out)
    assert sum("transform" in part.attrib for part in figure) == 4
    assert "rows 3, 6; columns 3, 5" in "".join(figure.itertext())


def test_notebook_forms_escape_labels():
    grid = grid_of("<b> * / * <b>")
    for shown in (grid._repr_svg_(), pyzrl.derive("<b>", grid=grid)._repr_html_()):
        assert "<b>" in "".join(ET.fromstring(f"<div>{shown}</div>").itertext()) and "<b>" not in shown


@pytest.mark.slow
def test_a_familys_page_offers_its_first_members(visit):
    page = visit("kt")
    assert "3m + 5 for all m >= 12" in page.inner_text("#theorem") and "m12" in page.inner_text("h1")
    page.select_option("#member", "3")
    grid = pyzrl.read_grid("m15")
    assert "m15" in page.inner_text("h1") and page.locator("#grid .links path").count() == grid.two_edges
    click_cell(page, grid, 10, 4)
    click_cell(page, grid, 14, 1)
    assert page.inner_text("#claim") == "a10,4 and P3 are orthogonal: 1 transfer"


@pytest.mark.slow
def test_the_step_of_an_own_rule_is_drawn_with_its_rectangles(visit):
    page = visit(grid_of("* * . * / 6 5 4 4 / 3 2 3 6 / 2 1 1 5"), rules=DATA / "between/triangle.lp")
    last = page.locator("#steps li").last
    last.click()
    assert "by triangle" in last.inner_text() and "equal" not in last.inner_text()
    assert page.locator("#marks .outline").count() == 3
