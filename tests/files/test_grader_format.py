import gzip
import io
import lzma
import os

import numpy as np
import pytest

from traffic import FormatError, Network, TrafficError, analyse, read_network, write_network
from traffic._base.limits import TEXT_ALLOWANCE
from traffic._files import grader_writer
from traffic.judge import generate

TEXT = "5\n10\n10\n10\n20\n20\n0 2\n1 2\n3 2\n4 3\n"
EXAMPLE = [[10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3]]


def lists(network):
    return [array.tolist() for array in (network.fans, network.sources, network.destinations)]


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.replace("\n", end).encode() for end in ("\r\n", "\r", " ", "\t", "\n\n", "\u2028")),
        TEXT.encode("utf-8-sig"),
        TEXT.replace(" ", "\xa0").encode(),
        TEXT.strip().encode(),
        TEXT.replace("10", "+010").encode(),
        gzip.compress(TEXT.encode("utf-8-sig")),
        gzip.compress(TEXT[:3].encode()) + gzip.compress(TEXT[3:].encode()),
    ],
)
def test_files_as_people_save_them(data):
    assert lists(read_network(io.BytesIO(data))) == EXAMPLE


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "line 1: the file is empty"),
        (b"0", "line 1: N is 0"),
        (b"2147483648", "N is 2147483648"),
        (b"2147483647 1", "ends before the fans of city 1"),
        (b"2\n1\n1\n0", "line 4: the file ends before the second city of road 0"),
        (b"2\n1\n1\n0 1\n\n7", "line 6: found '7' after the end"),
        (b"2\r\n1\r\n1,000\r\n0 1", "line 3: expected the fans of city 1, but found '1,000'"),
        (b"2\r1\r1.5\r0 1", "line 3: expected the fans of city 1, but found '1.5'"),
        (b"2\n1\n-3\n0 1", "line 3: the fans of city 1 are -3"),
        (b"1\n9223372036854775808", "line 2: the fans of city 0 are 9223372036854775808"),
        (b"1\n18446744073709551617", "are 18446744073709551617"),
        (b"2\n9223372036854775807\n1", "line 3: the fans of city 1 take the total past"),
        (b"1\n" + b"0" * 65, "longer than 64"),
        (
            b"2\n1\n1\n1 2",
            "line 4: road 0 ends at city 2, but the cities are 0 to 1. If they count",
        ),
        (b"N\x1b[2J", r"found 'N\x1b[2J'"),
        (TEXT.encode("utf-16"), "line 1: the text is not valid UTF-8. Give its --encoding"),
        (b"2\n1\n1\xa0\n0 1", "line 3: the text is not valid UTF-8"),
        (gzip.compress(TEXT.encode())[:-3], "gzip data is damaged"),
        (lzma.compress(TEXT.encode()), "xz"),
    ],
)
def test_a_bad_file_gets_its_name_line_and_cause(tmp_path, data, message):
    (tmp_path / "roads.in").write_bytes(data)
    with pytest.raises(FormatError, match=r"roads\.in") as caught:
        read_network(tmp_path / "roads.in")
    assert message in str(caught.value)


def test_limits_are_inclusive():
    assert lists(read_network(io.StringIO("1 " + str(2**63 - 1).zfill(64))))[0] == [2**63 - 1]
    assert lists(read_network(io.BytesIO(b" " * TEXT_ALLOWANCE + b"1 4")))[0] == [4]
    with pytest.raises(FormatError, match="blank space"):
        read_network(io.BytesIO(b" " * TEXT_ALLOWANCE + b" 1 4"))


def test_one_based_files_speak_from_one():
    result = analyse(read_network(io.StringIO("3  1 1 9  1 2  2 3"), one_based=True), arena=1)
    assert (result.best_cities, result.congestion) == ([3], 10)
    with pytest.raises(FormatError, match="starts at city 0, but the cities are 1 to 5"):
        read_network(io.StringIO(TEXT), one_based=True)


@pytest.mark.parametrize("file", [io.StringIO, io.BytesIO])
def test_writing_gives_the_graders_text(file):
    write_network(Network(*EXAMPLE), out := file())
    assert out.getvalue() == (TEXT if file is io.StringIO else TEXT.encode())


@pytest.mark.parametrize("name", ["big.in", "big.in.gz"])
def test_a_file_of_many_chunks_comes_back_the_same(tmp_path, name):
    network = generate("broom", 150_001, fans="skewed")
    write_network(network, tmp_path / name)
    assert lists(read_network(tmp_path / name)) == lists(network)
    assert np.array_equal(np.loadtxt(tmp_path / name, int, skiprows=150_002)[:, 0], network.sources)


@pytest.mark.parametrize("arguments", [([0.5, 1], [0], [1]), ([1, 1], [], [])])
def test_what_the_format_cannot_hold_is_refused(arguments):
    with pytest.raises(TrafficError, match="the grader format holds"):
        write_network(Network(*arguments), io.BytesIO())


def test_a_whole_piece_of_a_decimal_forest_can_be_written():
    write_network(Network([0.5, 3], [], []).components()[1], out := io.StringIO())
    assert out.getvalue() == "1\n3\n"


def test_an_interrupted_write_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    (tmp_path / "roads.in").write_text("old")
    monkeypatch.setattr(grader_writer, "_lines", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_network(Network(*EXAMPLE), tmp_path / "roads.in")
    assert os.listdir(tmp_path) == ["roads.in"]
    assert (tmp_path / "roads.in").read_text() == "old"


@pytest.mark.parametrize(("name", "congestion"), [("1", 20), ("2", 30), ("3", 10), ("3a", 30)])
def test_the_contests_samples(public_data, cli, name, congestion):
    file = public_data / "ioi" / f"grader.in.{name}"
    assert analyse(read_network(file)).congestion == congestion
    assert cli("solve", file) == (0, file.with_name(f"grader.expect.{name}").read_text(), "")


@pytest.mark.parametrize("blank", [" ", "\n", "\r\n", "\r", "\t", " \n", "\n\n", "\r\r\n"])
def test_numbers_of_every_length_keep_their_values_and_lines(blank):
    fans = [
        n for size in range(18) for n in (10**size - 1, 10**size, int("9081726354" * 2) % 10**size)
    ]
    roads = [city for road in range(len(fans) - 1) for city in (road, road + 1)]
    tokens = [str(number) for number in (len(fans), *fans, *roads)]
    assert lists(read_network(io.BytesIO(blank.join(tokens).encode())))[0] == fans
    breaks = len(f"a{blank}b".splitlines()) - 1
    for index in (5, 40, 70, len(tokens) - 9):
        for bad in ("12:", "1/", "3\xb5", "-1", *[str(len(fans))] * (index > len(fans))):
            text = blank.join([*tokens[:index], bad, *tokens[index + 1 :]])
            with pytest.raises(FormatError, match=f"line {1 + breaks * index}:"):
                read_network(io.BytesIO(text.encode("latin-1")))


def test_short_numbers_can_take_the_total_too_far():
    with pytest.raises(FormatError, match="line 4: the fans of city 2 take the total past"):
        read_network(io.BytesIO(b"9\n%d\n5\n5\n1\n1\n1\n1\n1\n1\n" % (2**63 - 8)))


@pytest.mark.posix
def test_a_file_that_is_replaced_keeps_its_mode_and_its_links(tmp_path):
    (tmp_path / "roads.in").write_text("old")
    (tmp_path / "roads.in").chmod(0o604)
    (tmp_path / "link.in").symlink_to("roads.in")
    write_network(Network(*EXAMPLE), tmp_path / "link.in")
    assert (tmp_path / "roads.in").stat().st_mode & 0o777 == 0o604
    assert (tmp_path / "roads.in").read_text() == TEXT


def test_what_is_no_file_is_refused():
    with pytest.raises(TypeError, match="a path or an open file, not bytes"):
        read_network(TEXT.encode())


def test_a_write_that_fails_names_the_users_path(tmp_path):
    with pytest.raises(FileNotFoundError) as caught:
        write_network(Network(*EXAMPLE), tmp_path / "no" / "roads.in")
    assert caught.value.filename == str(tmp_path / "no" / "roads.in")


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_another_encoding_is_read_by_its_name(cli, encoding):
    data = TEXT.replace(" ", "\xa0").encode(encoding)
    assert lists(read_network(io.BytesIO(data), encoding=encoding)) == EXAMPLE
    assert lists(read_network(io.StringIO(TEXT), encoding=encoding)) == EXAMPLE
    assert cli("solve", stdin=data)[:2] == (1, "")
    assert cli("solve", "--encoding", encoding, stdin=data) == (0, "3\n", "")


def test_an_encoding_that_does_not_fit(cli):
    with pytest.raises(FormatError, match="line 1: the text is not valid utf-16"):
        read_network(io.BytesIO(TEXT.encode()), encoding="utf-16")
    assert cli("solve", "--encoding", "hex")[0] == 2


@pytest.mark.parametrize(
    ("ids", "text"), [([2, 1, 0], "3 1 5 9 2 1 1 0"), ([3, 1, 0], "3 9 5 1 0 1 1 2")]
)
def test_ids_that_the_format_can_hold_are_kept(ids, text):
    network = Network.from_edges(ids[:-1], ids[1:], dict(zip(ids, [9, 5, 1], strict=True)))
    write_network(network, file := io.StringIO())
    assert file.getvalue().split() == text.split()
