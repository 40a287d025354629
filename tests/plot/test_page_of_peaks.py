"""The views of Peaks, with figures from sums of each side in NumPy."""

import re

import numpy as np
import pytest
from helpers import optional

from traffic import Network, analyse, peaks, read_scenarios, read_tables
from traffic.plot import draw, page

pytestmark = [pytest.mark.slow, pytest.mark.own_memory]
WINDOW = {"width": 1366, "height": 768}


def grid(cities, seed):
    """The network, its hours, and the loads by hour and road as a function of the arena."""
    rng = np.random.default_rng(seed)
    parents = np.maximum(np.arange(cities - 1) - rng.integers(0, 3, cities - 1), 0)
    hours = rng.integers(-40, 60, (30, cities))
    holds = np.eye(cities, dtype=int)
    for city in range(cities - 1, 0, -1):
        holds[parents[city - 1]] += holds[city]

    def loads(arena):
        return np.abs(hours @ np.where(holds[1:, [arena]], 1 - holds[1:], holds[1:]).T)

    return Network([0] * cities, range(1, cities), parents), hours, loads


def click(tab, name):
    tab.get_by_role("searchbox").fill(str(name))
    tab.keyboard.press("Enter")
    tab.keyboard.press("Enter")
    return tab.get_by_role("status").inner_text()


@pytest.mark.parametrize("cities", [7, 300])
def test_a_click_gives_the_peaks_of_that_arena(opened, cities):
    network, hours, loads = grid(cities, 1)
    tab = opened(page(peaks(network, hours, 0)), viewport=WINDOW)
    least = min(loads(arena).max() for arena in range(cities))
    for arena in range(0, cities, cities // 7):
        status, expected = click(tab, arena), loads(arena)
        hour = expected.max(axis=1).argmax()
        assert f"city {arena}: congestion {expected.max()} fans in scenario {hour}." in status
        assert ("is the best" if expected.max() == least else f"possible is {least},") in status
        shown = sorted(map(int, tab.locator(".load").all_inner_texts()))
        assert shown[-1] == expected.max() and set(shown) <= set(expected.max(axis=0))
        assert cities > 7 or shown == sorted(expected.max(axis=0))
    titles = tab.locator("#canvas button").evaluate_all("all => all.map(each => each.title)")
    assert "fans" not in tab.locator("#canvas").inner_text() + "".join(titles)


@pytest.mark.parametrize("cities", [7, 300])
def test_the_picture(cities):
    pyplot = optional("matplotlib.pyplot")
    network, hours, loads = grid(cities, 2)
    ax, expected = draw(peaks(network, hours, 3), unit="kW"), loads(3)
    hour = expected.max(axis=1).argmax()
    assert f"Site at 3: congestion {expected.max():,} kW in scenario {hour}" in ax.get_title()
    texts = [each.get_text() for each in ax.texts]
    assert not any("+" in text for text in texts)
    assert cities > 7 or set(map(str, expected.max(axis=0))) <= set(texts)
    pyplot.close("all")


def test_a_unit_brings_the_words_of_a_planner(opened):
    network, hours, _ = grid(300, 3)
    for result in (peaks(network, hours, 299), analyse(network.with_fans([2] * 300), 299)):
        tab = opened(page(result, unit="kW"))
        click(tab, "nowhere")
        script = "all => all.map(x => [x.title, x.ariaLabel, x.placeholder, x.dataset.arena])"
        said = tab.locator("body").inner_text() + str(tab.locator("*").evaluate_all(script))
        assert not re.search("(?i)arena|city|cities|road|fan", said + tab.title())
        assert "Site at node 299" in said


def test_a_page_does_not_hold_each_whole_path(opened):
    paths = [
        f"🌲{first}/" + "/".join("abc"[step % 3] for step in range(899)) for first in range(50)
    ]
    text = page(analyse(Network.from_paths(paths)))
    assert len(text) < 45_000 * 40
    assert f"city {paths[7]}:" in click(opened(text), paths[7])


def test_a_year_of_a_grid(opened, public_data):
    folder = public_data / "grid_year"
    hours = read_scenarios(folder / "hours.csv.gz", when="time")
    tab = opened(page(peaks(read_tables(folder / "lines.csv", ends="from,to"), hours, 32)))
    assert "congestion 73.505" in tab.get_by_role("status").inner_text()
    assert "61.919 fans in scenario 23.06.2016 13:00" in click(tab, 36)


def test_a_deep_tree_uses_the_height_and_opens_its_heaviest_branch(opened):
    network = Network.from_parents(range(1, 2000), [city // 2 for city in range(1, 2000)])
    tab = opened(page(analyse(network)), viewport=WINDOW)
    boxes = tab.locator("#canvas button").evaluate_all(
        "all => all.map(x => x.getBoundingClientRect().y)"
    )
    assert max(boxes) - min(boxes) > 0.7 * tab.locator("#viewport").bounding_box()["height"]
    folds = tab.locator(".fold").all_inner_texts()
    assert max(int(re.search(r"\d+", text)[0]) for text in folds) < 500
