import itertools
import os
from xml.etree import ElementTree

import pytest

pytest.importorskip("matplotlib")

from matplotlib import pyplot
from matplotlib.colors import to_rgb
from matplotlib.patches import FancyArrowPatch

from traffic import Network, TrafficWarning, analyse
from traffic.judge import SHAPES, generate
from traffic.plot import _fonts, _layout, _subject, draw
from traffic.plot._picture import Picture, save


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("cities", [1, 12, 70])
@pytest.mark.slow
def test_a_small_network_shows_all_its_text_without_overlap(shape, cities):
    ax = draw(analyse(generate(shape, cities, fans="skewed")))
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) == 3 * cities - 1
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(ax.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_arrows_lead_from_the_arena_and_widen_with_load():
    _, ax = pyplot.subplots()
    assert draw(analyse(Network([1, 1, 5], [1, 1], [0, 2]), arena=1), ax) is ax
    arrows = [patch for patch in ax.patches if isinstance(patch, FancyArrowPatch)]
    light, heavy = sorted(arrows, key=FancyArrowPatch.get_linewidth)
    assert heavy.get_linewidth() > 2 * light.get_linewidth()
    assert heavy.get_edgecolor()[0] > 0.7 > light.get_edgecolor()[0]  # only the busiest is red
    for arrow in arrows:
        xs = abs(arrow.get_path().vertices[:, 0])
        assert xs[0] < xs[-2]  # the head is drawn last


def test_roads_that_tie_for_busiest_are_all_red():
    ax = draw(analyse(Network([9, 0.3, 0.1, 0.2, 0.1], [0, 0, 2, 0], [1, 2, 3, 4])))
    arrows = [patch for patch in ax.patches if isinstance(patch, FancyArrowPatch)]
    assert sum(arrow.get_edgecolor()[0] > 0.7 for arrow in arrows) == 2
    assert sum(to_rgb(text.get_color())[0] > 0.7 for text in ax.texts) == 2


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("factor", [0, 1])
@pytest.mark.slow
def test_a_large_tree_fits_a_screen_and_shows_every_fan(shape, factor):
    tree = generate(shape, 10_000)
    network = Network(tree.fans * factor, tree.sources, tree.destinations)
    for result in (analyse(network), analyse(network, arena=17)):
        tree = _subject.Subject(result, result.arena)
        places = _layout.lay_out(tree)
        shown = [box.shown for box in places if not box.is_rest]
        fans = [tree.paths.fans[each.city] + each.run.fans + each.rest.fans for each in shown]
        assert sum(fans) == result.total_fans
        ends = (each[result.busiest_road] for each in (network.sources, network.destinations))
        assert {result.best_cities[0], *ends} <= {tree.tree.order[each.city] for each in shown}
        ax = draw(result)
        width, height = ax.figure.get_size_inches()
        assert max(width / height, height / width) <= 4 and width < 20
        assert len(ax.texts) >= len(places) + len(shown) - 1
        assert min(text.get_fontsize() for text in ax.texts) >= 5.5
        boxes = [text.get_window_extent() for text in ax.texts]
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("seed", range(5))
def test_an_arrow_tells_its_run_and_its_largest_load(seed):
    tree = generate("uniform-random", 2000, seed)
    result = analyse(tree)
    roads = enumerate(zip(tree.sources.tolist(), tree.destinations.tolist(), strict=True))
    networkx = pytest.importorskip("networkx")
    graph = networkx.Graph((*ends, {"load": result.road_loads[road]}) for road, ends in roads)
    picture = Picture(result, None, None)
    cities = {
        box: picture.subject.tree.order[box.shown.city] for box in picture.boxes if not box.is_rest
    }
    assert len(cities) > 10
    for box in cities:
        for child in cities.keys() & box.children:
            way = networkx.shortest_path(graph, cities[box], cities[child])
            loads = [graph.edges[road]["load"] for road in itertools.pairwise(way)]
            assert picture.words.loads[child] == f"{max(loads):,}"
            assert picture.words.runs.get(child, "via 0 ").startswith(f"via {len(way) - 2} ")


def texts_of(ax):
    return [ax.get_title(), ax.artists[0].txt.get_text(), *(text.get_text() for text in ax.texts)]


def test_a_box_has_only_its_own_fans_and_the_others_are_counted():
    parents = [0 if city in (1, 101, 201) else city - 1 for city in range(1, 261)]
    _, _, *texts = texts_of(draw(analyse(Network([0.1] * 261, parents, range(1, 261)))))
    assert [texts.count(each) for each in ("0.1", "99 cities", "9.9", "59 cities")] == [4, 2, 2, 1]


def test_a_title_and_a_unit_stay_text_and_leave_no_word_about_fans():
    network = Network([1 / 3, 2 / 3, 0], [0, 1], [1, 2])
    texts = texts_of(draw(analyse(network), title="$x$\x07", unit="$kW$"))
    assert texts[0] == "$x$\\x07\nSite at 1: congestion 0.33333 of 1 $kW$"
    assert "fan" not in " ".join(texts) and texts.count("0") == 2  # a city, and a load
    with pytest.raises(TypeError, match="unit must be text"):
        draw(analyse(network), unit=3)


@pytest.mark.parametrize("name", ["חיפה", "عمان", "दिल्ली"])
def test_an_old_matplotlib_cannot_join_some_letters(monkeypatch, name):
    monkeypatch.setattr("matplotlib.__version_info__", (3, 10, 0), raising=False)
    assert not _fonts.families_for([name])[1] and _fonts.families_for(["Ely"])[1]


def test_labels_stay_text(cli, tmp_path):
    (tmp_path / "t.csv").write_text("a,b\n$x$,<b>\n<b>,$\\bad{$\x07\n")
    assert cli("plot", "--roads", "t.csv", "--ends", "a,b", "--arena", "$x$", "-o", "t.svg")[0] == 0
    texts = {node.text for node in ElementTree.parse(tmp_path / "t.svg").iterfind(".//{*}text")}
    assert {"$x$", "<b>", "$\\bad{$\\x07", "Arena in $x$: congestion 2 of 3 fans"} <= texts


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.PDF", b"%PDF")])
def test_the_name_chooses_the_format(cli, tmp_path, examples, name, start):
    assert cli("plot", examples / "five-cities.in", "-o", name)[:2] == (0, "")
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize("shape", SHAPES)
def test_names_stay_when_only_the_numbers_do_not_fit(shape):
    tree, names = generate(shape, 15), [f"Station {city}" for city in range(15)]
    ends = ([names[city] for city in column] for column in (tree.sources, tree.destinations))
    network = Network.from_edges(*ends, dict(zip(names, tree.fans, strict=True)))
    ax = draw(analyse(network), pyplot.subplots()[1])
    assert set(names) <= {text.get_text() for text in ax.texts}
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("pattern", ["{0}{1}{2}", "{0}{1}{2}{0}", "{0}{1}{0}{2}{0}", "{1}{2}{0}"])
def test_long_names_stay_apart(pattern):
    long = "Northern district substation "
    names = _layout.short_names([pattern.format(long, a, b) for a in "AB" for b in "12"])
    assert len(set(names)) == 4 and max(map(len, names)) <= 28
    assert all(digit in name for digit, name in zip("1212", names, strict=True))


@pytest.mark.parametrize(("style", "ground"), [("dark_background", 0), ("default", 3)])
def test_text_stands_out_from_its_ground(style, ground):
    with pyplot.style.context(style):
        ax = draw(analyse(Network([100, 200, 300], [0, 1], [1, 2]), arena=0))
    on_the_ground = [ax.title, *(text for text in ax.texts if text.get_text() == "500")]
    assert len(on_the_ground) == 2
    assert all(abs(sum(to_rgb(text.get_color())) - ground) > 1.7 for text in on_the_ground)


@pytest.mark.parametrize("backend", ["module://matplotlib_inline.backend_inline", "inline"])
def test_a_notebooks_backend_does_no_harm(cli, examples, backend):
    env = os.environ | {"MPLBACKEND": backend}
    assert cli("plot", examples / "five-cities.in", "-o", "a.png", env=env) == (0, "", "")


@pytest.mark.parametrize("mark", ["\ufffe", "\uffff", "\x0b", "\udc80"])
def test_an_svg_is_well_formed_whatever_the_names(tmp_path, mark):
    save(analyse(Network.from_edges([f"a{mark}"], ["b"])), str(tmp_path / "a.svg"), "svg")
    assert f"a{ascii(mark)[1:-1]}" in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()


def test_a_picture_of_paths_shows_their_last_steps():
    network = Network.from_paths([("All", "Grants/Aid", "Arts"), ("All", "Roads"), ("R/D",)])
    for tree in (network, *network.components()):
        shown = {
            text.get_text() for text in draw(analyse(tree)).texts if not text.get_text().isdigit()
        }
        assert shown == {"/", "All", "Grants/Aid", "Arts", "Roads", "R/D"}


def blue_boxes(ax):
    boxes = [each for each in ax.patches if not isinstance(each, FancyArrowPatch)]
    return [box for box in boxes if box.get_edgecolor()[2] > 0.7]


@pytest.mark.parametrize("cities", [5, 3000])
def test_the_root_of_a_hierarchy_is_shown_and_marked(cities):
    parents = [None, *(max(city - 3, 0) for city in range(1, cities))]
    parents[-1], parents[0] = None, cities - 1  # the root is a light leaf
    ax = draw(analyse(Network.from_parents(range(cities), parents, [5] * (cities - 1) + [0])))
    (box,), (name,) = blue_boxes(ax), [t for t in ax.texts if t.get_text() == str(cities - 1)]
    assert box.get_window_extent().overlaps(name.get_window_extent())
    caption = ax.artists[0].txt.get_text().replace("\n", " ")
    assert "own fans" in caption and "root has a blue edge" in caption
    assert not blue_boxes(draw(analyse(Network([1, 2], [0], [1]))))


@pytest.mark.slow
def test_an_installed_font_draws_the_letters_that_the_usual_one_lacks(recwarn, monkeypatch):
    result = analyse(Network.from_edges(["東京"], ["ᐃᖃᓗᐃᑦ"]))
    if not _fonts.families_for(["東京"])[1]:
        pytest.skip("no installed font has Chinese")
    draw(result).figure.canvas.draw()
    assert not [each for each in recwarn if "Glyph" in str(each.message)]
    monkeypatch.setattr(_fonts, "_installed", list)
    with pytest.warns(UserWarning, match="Glyph"), pytest.warns(TrafficWarning, match="FILE.html"):
        draw(result)


def test_a_very_long_title_and_unit_are_cut_short(cli, tmp_path, examples):
    words = ["--title", "long " * 3000, "--unit", "W" * 9000]
    assert cli("plot", examples / "five-cities.in", "-o", "a.svg", *words)[0] == 0
    assert 30 < (tmp_path / "a.svg").read_text().count("long") < 100


@pytest.mark.parametrize(
    "command",
    [
        "plot t-1.html -o ./t-1.html",
        "plot t-1.html --each -o t.html",
        "check t-1.html out out t-1.html",
    ],
)
def test_no_command_writes_over_its_input(cli, tmp_path, command):
    (tmp_path / "t-1.html").write_text("1\n5\n")
    (tmp_path / "out").write_text("0\n")
    status, _, said = cli(*command.split())
    assert status and "also an input" in said and (tmp_path / "t-1.html").read_text() == "1\n5\n"
