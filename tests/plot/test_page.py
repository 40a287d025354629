"""The page, in a real browser."""

import itertools
import random
import re

import numpy as np
import pytest

from traffic import Network, analyse, outline
from traffic.judge import SHAPES, generate
from traffic.plot import _page, page

# A sanitizer's library, which is loaded into every process, stops the browser.
pytestmark = [pytest.mark.slow, pytest.mark.own_memory]
EXAMPLE = Network([10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3])


def city(tab, name):
    return tab.get_by_role("button", name=re.compile(f"^{re.escape(str(name))}, "))


def find(tab, name):
    tab.get_by_role("searchbox").fill(str(name))
    tab.keyboard.press("Enter")


def is_in_view(tab, button):
    box, frame = button.bounding_box(), tab.locator("#viewport").bounding_box()
    return all(
        frame[start] <= box[start] and box[start] + box[size] <= frame[start] + frame[size]
        for start, size in [("x", "width"), ("y", "height")]
    )


def assert_agrees(tab, network, arena):
    result, status = analyse(network, arena), tab.get_by_role("status").inner_text()
    figures = f"congestion {result.congestion} of {result.total_fans} fans"
    assert f"Arena in city {result.arena}: {figures}" in status
    best = analyse(network)
    is_best = result.arena in best.best_cities
    assert ("This is the best" if is_best else f"possible is {best.congestion}, in") in status
    if result.busiest_road is not None:
        ends = (
            network.labels[each[result.busiest_road]]
            for each in (network.sources, network.destinations)
        )
        assert any(f"from {a} to {b}." in status for a, b in itertools.permutations(ends))
    return result


def test_a_click_moves_the_arena_and_one_control_brings_it_back(opened):
    tab = opened(page(analyse(EXAMPLE, 2)))
    assert_agrees(tab, EXAMPLE, 2)
    for arena in range(5):
        city(tab, arena).click()
        result = assert_agrees(tab, EXAMPLE, arena)
        assert sorted(map(int, tab.locator(".load").all_inner_texts())) == sorted(result.road_loads)
        assert tab.locator(".load.busiest").inner_text() == str(result.congestion)
    tab.get_by_role("button", name="best city").click()
    assert_agrees(tab, EXAMPLE, 3)


@pytest.mark.parametrize(
    "weigh",
    [
        lambda rng: rng.randrange(2**58),
        lambda rng: rng.randrange(3),
        lambda rng: rng.randrange(9000) / 100,
        lambda rng: rng.randrange(1, 9) / 10**7,
        lambda rng: rng.random(),
        lambda rng: rng.random() * 1e300,
        lambda rng: rng.random() * 1e-305,
    ],
)
def test_the_figures_are_those_of_analyse_to_the_last_digit(opened, weigh):
    rng, tree = random.Random(1), generate("uniform-random", 12)
    network = Network([weigh(rng) for _ in range(12)], tree.sources, tree.destinations)
    tab = opened(page(analyse(network)))
    for arena in range(12):
        city(tab, arena).click()
        assert_agrees(tab, network, arena)


def assert_adds_up_with_no_overlap(tab, total):
    labels = tab.locator("#canvas .fans").all_inner_texts()
    assert sum(int(text.split()[0]) for text in labels) == total
    script = "all => all.map(each => each.getBoundingClientRect().toJSON())"
    boxes = tab.locator("#canvas button, .load").evaluate_all(script)
    for a, b in itertools.combinations(boxes, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        assert min(across, min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])) < 1


@pytest.mark.parametrize("shape", SHAPES)
def test_a_large_tree_opens_fold_by_fold_and_any_city_can_be_found(opened, shape):
    network = generate(shape, 20_000)
    tab, total = opened(page(analyse(network))), network.fans.sum()
    shown = tab.locator(".city").count()
    assert shown < 100
    for fold in (0, -1, 1):
        tab.locator(".fold").nth(fold % tab.locator(".fold").count()).click()
        assert shown < (shown := tab.locator(".city").count())
        assert_adds_up_with_no_overlap(tab, total)
    for arena in (19_999, 7):
        find(tab, arena)
        assert is_in_view(tab, city(tab, arena))
        tab.keyboard.press("Enter")
        result = assert_agrees(tab, network, arena)
        assert tab.locator(".load.busiest").first.inner_text() == str(result.congestion)
        assert_adds_up_with_no_overlap(tab, total)


@pytest.mark.parametrize("cities", [1, 151])
def test_a_small_tree_is_whole(opened, cities):
    network = generate("uniform-random", cities)
    tab = opened(page(analyse(network)))
    assert (tab.locator(".city").count(), tab.locator(".fold").count()) == (cities, 0)
    assert_adds_up_with_no_overlap(tab, network.fans.sum())


def test_past_the_limit_it_keeps_the_heaviest_and_the_arena(opened, monkeypatch):
    monkeypatch.setattr(_page, "MOST_CITIES", 40)
    network = generate("uniform-random", 3000)
    far = int(analyse(network).city_congestion.argmax())
    tab = opened(page(analyse(network, far)))
    assert re.search(r"keeps the \d+ heaviest of 3,000 cities", tab.inner_text("header"))
    assert_agrees(tab, network, far)
    assert_adds_up_with_no_overlap(tab, network.fans.sum())
    tab.get_by_role("button", name="best city").click()
    assert_agrees(tab, network, None)


def test_names_stay_text(opened):
    names = [
        "</script>",
        "<img src=x onerror=alert(1)>",
        "<!--",
        "__proto__",
        "@DATA@",
        "東京 दिल्ली",
    ]
    network = Network.from_edges([*names, "a\u202e\udc80"], ["hub"] * 7)
    text = page(analyse(network))
    assert text.isascii() and "default-src 'none'" in text
    tab = opened(text)
    assert set(tab.locator(".name").all_inner_texts()) == {*names, "hub", "a\\u202e\\udc80"}
    for name in names:
        find(tab, name)
        tab.keyboard.press("Space")
        assert_agrees(tab, network, name)


def test_paths_show_their_last_steps_and_a_search_goes_through_its_matches(opened):
    tab = opened(page(analyse(Network.from_paths(["r/a/log", "r/b/Log", "r/logs"], [1, 2, 9]))))
    assert tab.locator(".root").inner_text().split() == ["r", "0", "fans", "root"]
    find(tab, "log")
    for name in ["r/b/Log", "r/a/log", "r/logs"]:
        assert tab.locator(".match").get_attribute("aria-label").startswith(name)
        tab.get_by_role("button", name="Next match").click()
    find(tab, "nowhere")
    assert "No city" in tab.inner_text("#found")


def test_it_pans_and_zooms(opened):
    tab = opened(page(analyse(EXAMPLE)))
    before = city(tab, 0).bounding_box()
    tab.mouse.move(before["x"] + 9, before["y"] + 9)
    tab.mouse.down()
    tab.mouse.move(before["x"] - 91, before["y"] + 9, steps=4)
    tab.mouse.up()
    assert city(tab, 0).bounding_box()["x"] == pytest.approx(before["x"] - 100, abs=1)
    assert_agrees(tab, EXAMPLE, 3)  # a drag is no click
    tab.get_by_role("button", name="Zoom in").click()
    assert city(tab, 0).bounding_box()["width"] == pytest.approx(1.25 * before["width"])


def test_a_narrow_dark_screen_and_the_keyboard(opened):
    options = {"viewport": {"width": 400, "height": 700}, "color_scheme": "dark"}
    tab = opened(page(analyse(EXAMPLE)), **options)
    assert tab.evaluate("document.documentElement.scrollWidth") == 400
    assert all(is_in_view(tab, city(tab, name)) for name in range(5))
    ground = tab.evaluate("getComputedStyle(document.body).backgroundColor")
    assert max(map(int, re.findall(r"\d+", ground))) < 50
    city(tab, 3).focus()
    tab.keyboard.press("Tab")
    tab.keyboard.press("Enter")
    assert_agrees(tab, EXAMPLE, 2)


def test_the_command_needs_no_matplotlib(cli, tmp_path, examples):
    (tmp_path / "matplotlib.py").write_text("raise ImportError")
    env = {"PYTHONPATH": str(tmp_path)}
    assert cli("plot", examples / "five-cities.in", "-o", "a.HTML", env=env) == (0, "", "")
    assert (tmp_path / "a.HTML").read_text() == page(analyse(EXAMPLE))


@pytest.mark.parametrize("kind", ["decimals", "floats", "numbers"])
def test_plotly_draws_the_table_of_an_outline(opened, kind):
    go = pytest.importorskip("plotly.graph_objects")
    fans = np.random.default_rng(0).random(12) + 1
    paths = [f"all/{group}/{item}" for group in "abc" for item in "wxyz"]
    network = Network.from_paths(paths, fans.round(1) if kind == "decimals" else fans)
    table = outline(EXAMPLE if kind == "numbers" else network).table()
    icicle = go.Icicle(
        ids=table["city"],
        labels=table["city"],
        parents=table["parent"],
        values=table["total_fans"],
        branchvalues="total",
    )
    tab = opened(go.Figure(icicle).to_html())
    tab.locator(".slice").first.wait_for()
    assert tab.locator(".slice").count() == len(table["city"])


@pytest.mark.parametrize(
    ("arena", "road"), [(0, "0 to 2"), (2, "2 to 3"), (3, "3 to 2"), (4, "4 to 3")]
)
def test_the_busiest_road_leads_away_from_the_arena(opened, arena, road):
    status = opened(page(analyse(EXAMPLE, arena))).get_by_role("status").inner_text()
    assert f"leads from {road}." in status and "ties" not in status


@pytest.mark.parametrize(
    ("fans", "others"), [([1, 1], "1 other city"), ([1, 0, 1], "2 other cities")]
)
def test_ties_are_counted(opened, fans, others):
    line = Network(fans, range(len(fans) - 1), range(1, len(fans)))
    assert (
        f"It ties with {others}." in opened(page(analyse(line))).get_by_role("status").inner_text()
    )
