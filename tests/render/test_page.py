"""The page in headless Chromium, the figures, and the notebook forms."""

import re
import shutil
import subprocess
import xml.etree.ElementTree as ET
from functools import cache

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


@cache
def html_of(grid, **options):
    return pyzrl.show(grid, "html", **options)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a grid's page. Any script error, dialog or request for another file fails the test."""
    trouble, pages = [], []

    def open_page(grid, scheme="light", address="", size=(1366, 768), **options):
        file = tmp_path / "page.html"
        file.write_text(html_of(grid, **options), encoding="utf-8")
        page = browser.new_page(viewport={"width": size[0], "height": size[1]}, color_scheme=scheme)
        pages.append(page)
        page.on("pageerror", trouble.append)
        page.on("dialog", trouble.append)
        page.on("request", lambda request: request.url.startswith(file.as_uri()) or trouble.append(request.url))
        page.goto(file.as_uri() + address)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert trouble == []


def click_cell(page, grid, row, column, **options):
    if page.is_visible("#unfold"):
        page.click("#unfold")
    cell = page.locator("#grid .paper rect").nth((row - 1) * grid.columns + column - 1)
    cell.evaluate("(cell) => cell.scrollIntoView({block: 'center', inline: 'center'})")
    box = cell.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, **options)


def shown(page):
    return [page.text_content(part) for part in ("h1", "#claim", "#position")]


def wait_for(page, selector, text):
    page.locator(selector, has_text=text).wait_for()


def focused(page):
    return page.evaluate("document.activeElement.id")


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
    page = visit(tied, address="#x=b_4&y=b_4", rules="complete")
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
    page.keyboard.press("n")
    page.reload()
    assert page.inner_text("#claim").startswith(HOSTILE) and page.inner_text("#notice") == "" and "x=" in page.url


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
        showClaim(key.split(",").map(Number));
        const drawn = story.steps.flatMap((step) => drawMarks(wholeLayout(), step.marks));
        const written = [byId("story"), ...drawn].map((part) => part.outerHTML).join();
        return /undefined|NaN/.test(written) || !story.steps.length;
    }).filter(Boolean).length"""
    assert visit(grid, rules=rules).evaluate(script) == 0


def test_a_figure_has_a_panel_for_each_rectangle_and_the_ground():
    figure = ET.fromstring(run("derive", "b_1", "b_15", "--format", "svg").out)
    assert sum("transform" in part.attrib for part in figure) == 4
    assert "rows 3, 6; columns 3, 5" in "".join(figure.itertext())


def test_notebook_forms_escape_labels():
    grid = grid_of("<b> * / * <b>")
    for form in (grid._repr_svg_(), pyzrl.derive("<b>", grid=grid)._repr_html_()):
        assert "<b>" in "".join(ET.fromstring(f"<div>{form}</div>").itertext()) and "<b>" not in form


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


@pytest.mark.slow
def test_a_link_holds_the_member_the_edges_and_the_step(visit):
    page, grid = visit("kt"), pyzrl.read_grid("m15")
    page.select_option("#member", "3")
    click_cell(page, grid, 10, 4)
    click_cell(page, grid, 9, 1)
    page.keyboard.press("ArrowRight")
    before, address = shown(page), page.evaluate("location.hash")
    assert "m15" in before[0] and before[2].startswith("2 of")
    assert address.startswith("#t=3&x=") and "=a_10_4&" in address and address.endswith("&step=2")
    page.reload()
    assert shown(page) == before and page.input_value("#member") == "3"
    page.evaluate("history.go(-2)")
    wait_for(page, "h1", "m12")
    assert page.input_value("#member") == "0"
    assert shown(visit("kt", address=address)) == before


@pytest.mark.slow
def test_a_link_that_names_nothing_says_so(visit):
    page = visit("kt", address="#12,30")
    assert "This link names no pair" in page.inner_text("#notice")
    for address, cause in {
        "t=9&x=b_1&y=b_2": "no pair: this page has no member t = 9",
        "x=b_1&y=<b>": 'no pair: this grid has no edge "<b>"',
        "x=a_1_1&y=a_1_1": "no pair: it names the one-edge a_1_1 twice",
        "x=b_1": "no pair: it needs the names of two edges",
        "x=b_1&y=b_2&step=99": 'the step "99", which does not exist',
    }.items():
        page.evaluate("(address) => { location.hash = address; }", address)
        wait_for(page, "#notice", cause)
    page.keyboard.press("n")
    assert page.inner_text("#notice") == ""


@pytest.mark.slow
def test_a_lemma_leads_back_to_its_step_and_the_focus_to_its_link(visit):
    page = visit("m40")
    page.click("#steps li >> nth=20")
    before, link = shown(page), page.get_attribute("#more a >> nth=0", "id")
    assert before[2] == "21 of 31"
    for go_back in (lambda: page.evaluate("history.back()"), lambda: page.press("#return", "Enter")):
        page.press(f"#{link}", "Enter")
        assert "is resolved" in page.inner_text("#claim") and focused(page) == "claim"
        page.keyboard.press("n")
        assert page.inner_text("#return").endswith("step 21")
        go_back()
        wait_for(page, "#position", "21 of 31")
        assert shown(page) == before and focused(page) == link and page.is_hidden("#return")


@pytest.mark.slow
def test_printing_has_every_step_with_its_figure(visit, tmp_path):
    if shutil.which("pdftotext") is None:
        pytest.skip("pdftotext is absent")
    page = visit("m40")
    page.pdf(path=tmp_path / "page.pdf")
    text = subprocess.run(["pdftotext", tmp_path / "page.pdf", "-"], capture_output=True, text=True, check=True).stdout
    assert all(f"Rectangle {k}:" in text for k in range(1, 31)) and "Ground:" in text and "Lemmas" in text
    assert page.locator("#steps .figure .outline").count() == 30


@pytest.mark.slow
@pytest.mark.parametrize("size", [(390, 700), (1366, 768)])
def test_each_rectangle_is_seen_with_its_step(size, visit):
    script = """() => story.steps.map((_, k) => {
        goToStep(k);
        const within = (part, frame) => {
            const [inner, outer] = [part, frame].map((each) => each.getBoundingClientRect());
            return inner.top >= Math.max(0, outer.top) - 1 && inner.bottom <= Math.min(innerHeight, outer.bottom) + 1
                && inner.left >= outer.left - 1 && inner.right <= Math.min(innerWidth, outer.right) + 1;
        };
        const marks = [...document.querySelectorAll("#marks :not(.twin)")];
        return marks.length > 0 && marks.every((mark) => within(mark, byId("pane")))
            && within(document.querySelector("[aria-current]"), byId("steps"));
    })"""
    page = visit("m40", size=size)
    assert page.evaluate(script) == [True] * 31
    assert page.locator("#grid .paper rect").first.bounding_box()["height"] >= 27


@pytest.mark.slow
def test_a_pick_waits_for_its_second_cell_and_leaves_the_proof(visit):
    page, grid = visit("m12"), pyzrl.read_grid("m12")
    opening = shown(page)
    assert page.inner_text("#landmarks").startswith("This is the longest derivation")
    assert "the one at (1,1) is a1,1" in page.inner_text("#key") and "two-edge b1" in page.inner_text("#key")
    click_cell(page, grid, 1, 1, click_count=2)
    page.mouse.move(100, 400)
    assert shown(page) == opening and "second cell" in page.inner_text("#prompt")
    page.keyboard.press("Escape")
    assert "second cell" not in page.inner_text("#prompt")
    click_cell(page, grid, 1, 1)
    click_cell(page, grid, 1, 2, click_count=2)
    assert page.inner_text("#claim").startswith("a1,1 and a1,2") and "second cell" not in page.inner_text("#prompt")
    page.click("#longest")
    assert shown(page) == opening


@pytest.mark.slow
def test_unresolved_two_edges_are_named_and_show_their_rectangles(visit):
    grid = computed("seed_unresolved")
    page, unresolved = visit(grid), [label.replace("_", "") for label in pyzrl.check(grid).unresolved]
    assert page.locator("#unresolved a").all_text_contents() == unresolved
    for k, label in enumerate(unresolved):
        page.click(f"#unresolved a >> nth={k}")
        assert page.inner_text("#claim") == f"{label}: not certified (unresolved)"
        assert label not in page.locator("#more .two-edges a").all_text_contents()
        assert page.locator("#marks .outline").count() and "On rows" in page.inner_text("#steps [aria-current]")


@pytest.mark.slow
def test_an_odd_walk_is_marked_and_ends_in_its_equation(visit):
    grid = computed("odd_4x4")
    proof = next(each for each in pyzrl.derive_all(grid=grid, rules="signed") if each.ground.kind == "odd")
    page = visit(grid, address="#x={}&y={}".format(*proof.target), rules="signed")
    assert page.locator("#steps li", has_text="in the odd walk").count() == proof.ground.walk
    page.click("#steps li >> nth=-1")
    equation = re.search(r"(\[.*?\]) = \u2212\1, so \1 = 0", page.inner_text("#steps [aria-current]"))
    assert equation and all(label.replace("_", "", 1).replace("_", ",") in equation[1] for label in proof.ground.pair)
    assert page.locator("#marks .outline").count() == proof.ground.walk


@pytest.mark.slow
def test_each_swap_of_halves_is_written_and_drawn(visit):
    proof = pyzrl.derive("b_1", "b_15")
    left = [step.companion for step in proof.path]
    taken = [*(step.diagonal for step in proof.path[1:]), proof.ground.cells]
    swaps = [set(after) - set(before) for before, after in zip(left, taken, strict=True)]
    page = visit("m12", address="#x=b_1&y=b_15")
    assert any(swaps)
    for cells in swaps:
        page.click("#next")
        assert page.locator("#marks path.swap").count() == len(cells)
        assert all("to ({},{}).".format(*cell) in page.inner_text("#steps [aria-current]") for cell in cells)
