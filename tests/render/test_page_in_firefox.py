"""Links, Back and printing in headless Firefox, which is driven through Marionette."""

import base64
import shutil
import subprocess

import pytest

import pyzrl

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    driver, path = pytest.importorskip("marionette_driver.marionette"), shutil.which("firefox-esr")
    if path is None:
        pytest.skip("Firefox is absent")
    log = tmp_path_factory.mktemp("firefox") / "gecko.log"
    browser = driver.Marionette(bin=path, app="fxdesktop", port=0, headless=True, gecko_log=str(log))
    try:
        browser.start_session()
        browser.set_window_rect(width=1366, height=850)
        yield browser
    finally:
        browser.cleanup()


@pytest.fixture(scope="module")
def address_of(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")

    def written(grid):
        file = folder / f"{grid}.html"
        if not file.exists():
            file.write_text(pyzrl.show(grid, "html"), encoding="utf-8")
        return file.as_uri()

    return written


def part(firefox, selector):
    return firefox.find_element("css selector", selector)


def shown(firefox):
    return [part(firefox, selector).text for selector in ("h1", "#claim", "#position")]


def test_a_link_holds_the_member_the_edges_and_the_step(firefox, address_of):
    firefox.navigate(address_of("kt"))
    part(firefox, "#member option[value='3']").click()
    part(firefox, "#next").click()
    before, link = shown(firefox), firefox.get_url()
    assert "m15" in before[0] and before[2].startswith("2 of") and "#t=3&x=" in link
    firefox.refresh()
    assert shown(firefox) == before
    firefox.navigate("about:blank")
    firefox.navigate(link)
    assert shown(firefox) == before
    firefox.navigate(address_of("kt") + "#12,30")
    assert "This link names no pair" in part(firefox, "#notice").text


def test_back_returns_from_a_lemma_to_the_step_and_the_link(firefox, address_of):
    firefox.navigate(address_of("m40"))
    part(firefox, "#steps li:nth-child(21)").click()
    before, link = shown(firefox), part(firefox, "#more a").get_attribute("id")
    part(firefox, f"#{link}").click()
    assert "is resolved" in part(firefox, "#claim").text and part(firefox, "#return").text.endswith("step 21")
    firefox.go_back()
    assert shown(firefox) == before and before[2] == "21 of 31"
    assert firefox.execute_script("return document.activeElement.id") == link


def test_printing_has_every_step(firefox, address_of):
    if shutil.which("pdftotext") is None:
        pytest.skip("pdftotext is absent")
    firefox.navigate(address_of("m40"))
    pdf = base64.b64decode(firefox._send_message("WebDriver:Print", {}, key="value"))  # the driver has no method for it
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    assert all(f"Rectangle {k}:" in text for k in range(1, 31)) and "Ground:" in text and "Lemmas" in text
