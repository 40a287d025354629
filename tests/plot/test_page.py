"""The page, in a real browser."""

import html
import itertools
import random
import re

import numpy as np
import pytest
from helpers import text as table

from traffic import Network, analyse, outline, read_tables
from traffic._views.folding.fold import fold, in_preorder
from traffic.judge import SHAPES, generate
from traffic.plot import _layout, _page, _subject, page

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
    if tab.get_by_label("All digits").is_visible():
        tab.get_by_label("All digits").check()
    for arena in range(12):
        find(tab, arena)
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
    for index in (0, -1, 1):
        tab.locator(".fold").nth(index % tab.locator(".fold").count()).press("Enter")
        assert shown < (shown := tab.locator(".city").count())
        assert_adds_up_with_no_overlap(tab, total)
    for arena in (19_999, 7):
        find(tab, arena)
        assert is_in_view(tab, city(tab, arena))
        tab.keyboard.press("Enter")
        result = assert_agrees(tab, network, arena)
        assert tab.locator(".load.busiest").first.inner_text() == str(result.congestion)
        assert_adds_up_with_no_overlap(tab, total)


def assert_fits_and_can_be_read(tab):
    script = "all => all.map(each => [each.getBoundingClientRect().toJSON(), each.offsetWidth])"
    frame = tab.locator("#viewport").bounding_box()
    for box, width in tab.locator("#canvas button, .load").evaluate_all(script):
        assert frame["x"] <= box["left"] and box["right"] <= frame["x"] + frame["width"]
        assert frame["y"] <= box["top"] and box["bottom"] <= frame["y"] + frame["height"]
        assert box["width"] / width > 0.8


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("cities", [1, 34, 5000])
def test_the_first_sight_fits_the_window_and_shows_what_matters(opened, shape, cities):
    network = generate(shape, cities)
    result = analyse(network, int(analyse(network).city_congestion.argmax()))
    tab = opened(page(result), viewport={"width": 1366, "height": 768})
    assert_fits_and_can_be_read(tab)
    assert_adds_up_with_no_overlap(tab, result.total_fans)
    road = result.busiest_road
    ends = [] if road is None else [network.sources[road], network.destinations[road]]
    assert all(city(tab, each).count() == 1 for each in [result.arena, *ends])
    assert tab.locator(".best .name").inner_text() == str(result.best_cities[0])
    assert not any(
        re.search(r"\b1 (more )?city", x) for x in tab.locator(".fold").all_inner_texts()
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_page_folds_as_the_picture_does(opened, seed):
    result = analyse(generate("uniform-random", 400, seed))
    tree = _subject.Subject(result, result.arena)
    shown = [box.shown for box in _layout.lay_out(tree) if not box.is_rest]
    wanted = [each.city for each in shown if not each.children]
    script = """wanted => {
        const tree = new Tree(JSON.parse(part("data").textContent));
        return new Folding(tree).folded(wanted).map((p) => [p.city, p.first, Number(p.rest.fans)]);
    }"""
    expected = [
        [each.city, each.first, each.rest.fans] for each in in_preorder(fold(tree.paths, wanted))
    ]
    assert opened(page(result)).evaluate(script, wanted) == sorted(expected)


def test_a_fold_that_was_opened_can_be_closed_and_fit_folds_again(opened):
    tab = opened(page(analyse(generate("uniform-random", 2000))))
    before = tab.locator("#canvas button").all_inner_texts()
    for index in range(4):
        tab.locator(".fold").nth(index).press("Enter")
        assert tab.locator(".city").count() > sum("cit" not in each for each in before)
        tab.get_by_role("button", name="Close").press("Enter")
        assert tab.locator("#canvas button").all_inner_texts() == before
    for _ in range(3):
        tab.locator(".fold").last.press("Enter")
    tab.get_by_role("button", name="Fit").click()
    assert tab.locator("#canvas button").all_inner_texts() == before
    assert_fits_and_can_be_read(tab)


def test_the_arrow_keys_reach_every_city(opened):
    tab, seen = opened(page(analyse(EXAMPLE))), []
    city(tab, 3).focus()
    for key in ["Left", "Left", "Right", "Right", "Right", "Down", "Up", "Left"]:
        tab.keyboard.press(f"Arrow{key}")
        seen.append(tab.locator(":focus .name").inner_text())
    assert seen == [*"44320102"]


def test_the_users_own_words(opened):
    rows = "id,up,kw,name / 1,,0,<b>Mill / 2,1,0.3333333333333333, / 3,2,2,Farm"
    network = read_tables(cities=table(rows), id="id", parent="up", fans="kw", name="name")
    text = page(analyse(network, 1), title="</title>@DATA@é", unit="<i>kW")
    tab = opened(text)
    assert text.isascii() and tab.title() == tab.inner_text("h1") == "</title>@DATA@é"
    status = tab.get_by_role("status").inner_text()
    assert "node <b>Mill (id 1): congestion 2.3333 of 2.3333 <i>kW" in status
    assert "possible is 0.33333, at node Farm (id 3), which is 86% lower" in status
    assert tab.locator(".congestion span").first.get_attribute("title") == str(2 + 1 / 3)
    labels = tab.locator("button").evaluate_all("all => all.map(each => each.title)")
    assert not re.search(r"\bfans?\b|game", " ".join([tab.inner_text("body"), *labels]))
    assert tab.locator(".fans").all_inner_texts() == ["2 <i>kW", "0.33333 <i>kW"]
    for words in ("farm", "3"):
        find(tab, words)
        assert tab.inner_text(".match .name") == "Farm (id 3)"


def test_a_run_of_a_path_keeps_its_first_name_and_a_count_of_one_is_left_out(opened):
    paths = ["lib/gcc/v/linux/12/a", "lib/gcc/v/linux/12/b", "lib/x", "lib/y", "lib/z"]
    tab = opened(page(analyse(Network.from_paths(paths))), viewport={"width": 200, "height": 400})
    find(tab, "12")
    assert tab.inner_text(".match .name") == "v/linux/12"
    assert not opened(page(analyse(Network([1] * 3, [0, 1], [1, 2])))).locator(".fans").count()


def test_it_is_laid_out_when_a_hidden_frame_is_shown(opened):
    inner = html.escape(page(analyse(EXAMPLE)))
    tab = opened(
        f'<link rel="icon" href="data:,"><iframe hidden width=900 height=600 srcdoc="{inner}">'
    )
    tab.locator("iframe").evaluate("frame => frame.hidden = false")
    frame = tab.frame_locator("iframe")
    frame.locator(".city").first.wait_for()
    assert all(is_in_view(frame, city(frame, name)) for name in range(5))
    assert_adds_up_with_no_overlap(frame, 70)


def test_a_pinch_zooms_the_tree(opened):
    tab = opened(page(analyse(EXAMPLE)), has_touch=True)
    before, screen = city(tab, 0).bounding_box()["width"], tab.context.new_cdp_session(tab)
    for kind, apart in [("touchStart", 200), ("touchMove", 150), ("touchMove", 100)]:
        fingers = [{"x": 600 + side * apart, "y": 400} for side in (-1, 1)]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert city(tab, 0).bounding_box()["width"] == pytest.approx(before / 2, rel=0.02)


def test_the_way_to_a_far_arena_keeps_within_the_limit(opened, monkeypatch):
    monkeypatch.setattr(_page, "MOST_CITIES", 100)
    network = generate("line", 3000)
    tab = opened(page(analyse(network, 0)))
    assert tab.evaluate("JSON.parse(part('data').textContent).ids.length") <= 100
    for arena in (0, 1):
        city(tab, arena).click()
        assert_agrees(tab, network, arena)
        assert_adds_up_with_no_overlap(tab, network.fans.sum())
    folded = [int(re.search(r"\d+", each)[0]) for each in tab.locator(".fold").all_inner_texts()]
    assert sum(folded) + tab.locator(".city").count() == 3000


def test_past_the_limit_it_keeps_the_heaviest_and_the_arena(opened, monkeypatch):
    monkeypatch.setattr(_page, "MOST_CITIES", 40)
    network = generate("uniform-random", 3000)
    far = int(analyse(network).city_congestion.argmax())
    tab = opened(page(analyse(network, far)))
    assert re.search(r"keeps the \d+ heaviest of 3000 cities", tab.inner_text("header"))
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
    assert tab.locator(".root").inner_text().split() == ["r", "root"]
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
    tab.keyboard.press("ArrowRight")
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
