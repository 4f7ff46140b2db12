from pathlib import Path
from threading import Thread
from urllib.parse import urlencode

import pytest

from optbase.web.server import address_of, listen


@pytest.fixture(scope="module")
def address():
    server = listen("127.0.0.1", 0)
    thread = Thread(target=server.serve_forever)
    thread.start()
    yield address_of(server)
    server.shutdown()
    thread.join()


@pytest.fixture
def visit(browser, address):
    contexts = []

    def open_page(query=(), **settings):
        contexts.append(browser.new_context(**settings))
        page = contexts[-1].new_page()
        page.goto(f"{address}?{urlencode(query)}")
        return page

    yield open_page
    for context in contexts:
        context.close()


def test_keyboard_alone_finds_a_base_and_downloads_its_cnf_without_javascript(visit):
    page = visit(java_script_enabled=False)
    for key in ("Tab", "Tab", "ControlOrMeta+a"):
        page.keyboard.press(key)
    page.keyboard.type("a + 3b + 4c + 8d + 18e + 18f >= 27")
    for key in ("Tab", "n", "Tab", "9"):
        page.keyboard.press(key)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.inner_text("#optimal .base") == "⟨3, 2, 3⟩"
    assert page.inner_text("#optimal .cost") == "10"
    with page.expect_download() as download:
        page.press("#optimal a", "Enter")
    assert "\nc base 3,2,3\nc var 1 a\n" in Path(download.value.path()).read_text()

    shared = visit()
    shared.goto(page.url)
    assert shared.inner_text("main") == page.inner_text("main")
    assert shared.get_by_label("Largest radix").input_value() == "9"


def test_examples_are_one_click_away_and_load_nothing_from_outside(visit, address):
    page = visit()
    requests, complaints, costs = [], [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    for link in page.locator("nav a").all():
        with page.expect_navigation():
            link.click()
        assert link.get_attribute("aria-current") == "true"
        costs.append(page.inner_text("#optimal .cost"))
    assert [costs[0], *costs[2:]] == ["9", "10", "8"]
    assert any(url.endswith("page.css") for url in requests)
    assert all(url.startswith(address) for url in requests)
    assert complaints == []


def test_what_is_typed_stays_text_and_its_error_is_below_it(visit):
    typed = '\n"></textarea><em>{{ 1 + 1 }} &amp;'
    page = visit({"input": typed, "budget": typed.strip(), "cost": typed})
    assert page.input_value("#input") == typed
    assert page.input_value("#budget") == typed.strip()
    assert page.locator("em").count() == 0
    page.wait_for_selector("#input:focus")
    field, error = (page.locator(name).bounding_box() for name in ("#input", "#input-error"))
    assert 0 <= error["y"] - field["y"] - field["height"] < 20


def in_view(page, selector):
    box = page.locator(selector).bounding_box()
    return 0 <= box["y"] <= page.viewport_size["height"] - box["height"]


def submit(page, typed):
    page.fill("#input", typed)
    with page.expect_navigation():
        page.click("button")


@pytest.mark.parametrize(("width", "height"), [(360, 640), (1280, 600)])
def test_the_result_or_the_error_is_in_view_after_submitting(visit, width, height):
    page = visit(viewport={"width": width, "height": height}, java_script_enabled=False)
    for typed in ("16x1x2 + 30x3 + 54x4 >= 60", "16 30 54 60 " * 50):
        submit(page, typed)
        assert in_view(page, ".constraint")
        assert in_view(page, "#optimal .base")
    submit(page, "16 30 54 6O")
    page.wait_for_selector("#input:focus")
    assert in_view(page, "#input-error")
    with page.expect_navigation():
        page.click("nav a")
    assert in_view(page, "#optimal .base")


def test_the_form_stays_in_view_on_a_desktop_and_is_one_tap_away_on_a_phone(visit):
    page = visit(viewport={"width": 1280, "height": 800})
    submit(page, "16 -30 54")
    assert in_view(page, "#input")
    page.set_viewport_size({"width": 360, "height": 640})
    submit(page, "16 30 54")
    assert not in_view(page, "#input")
    page.click("text=Change")
    assert in_view(page, "#input")


def test_a_name_stays_text_in_the_reading_and_its_remarks(visit):
    name = '"<em>{{ 1 + 1 }}&amp;</em>"'
    page = visit({"input": f"2 {name} + 3 {name} + b >= 2; * <em>c</em>"})
    assert page.locator(".constraint var").all_inner_texts() == [name, "b"]
    assert [text.count("<em>") for text in page.locator(".remark").all_inner_texts()] == [1, 1]
    assert page.locator("em").count() == 0


def test_nothing_is_wider_than_the_window(visit, address):
    page = visit()
    large = "999999999999999989 123456789012345678 77777777777"
    for typed in ("16 30 54 60", large, "w" * 300, f"3 {'x1' * 150} >= 1"):
        page.goto(f"{address}?{urlencode({'input': typed, 'budget': 100000})}")
        for width in (320, 900, 1280):
            page.set_viewport_size({"width": width, "height": 700})
            assert page.evaluate("document.documentElement.scrollWidth") <= width, typed


def test_colours_follow_the_system(visit):
    def brightness(page, part):
        colour = page.evaluate(f"getComputedStyle(document.body).{part}")
        return sum(map(int, colour[4:-1].split(","))) / 3

    light, dark = visit(color_scheme="light"), visit(color_scheme="dark")
    assert brightness(light, "color") < 60 < 200 < brightness(light, "backgroundColor")
    assert brightness(dark, "backgroundColor") < 60 < 200 < brightness(dark, "color")
