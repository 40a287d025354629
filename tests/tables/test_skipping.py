import numpy as np
import pytest
from helpers import optional, roads_of, text
from sheets import CITIES, pa

from traffic import TrafficError, read_tables

pd, pl = optional("pandas"), optional("polars")


def test_skip_fans(solve):
    tables = "a,b,on / x,y,1 / x,y,0", "bus,kw,on / x,1,1 / y,5,0"
    assert solve(f"{CITIES} --skip on=0 --skip-fans on=0", *tables) == (0, "x\n", "")
    table = text("id,up,kw,on / a,,1,yes / b,a,5,no")
    network = read_tables(cities=table, id="id", parent="up", fans="kw", skip_fans={"on": "no"})
    assert (network.fans.tolist(), roads_of(network)) == ([1, 0], [("b", "a")])
    with pytest.raises(TrafficError, match="skip_fans needs fans"):
        read_tables(cities=table, id="id", parent="up", skip_fans={"on": "no"})


@pytest.mark.parametrize(
    "kind", [frozenset, np.array, pd.Series, pl.Series, pa.array, dict.fromkeys, iter]
)
def test_skip_takes_any_collection(kind):
    network = read_tables(text("a,b,s / x,y,on / y,z,off"), ends="a,b", skip={"s": kind(["off"])})
    assert roads_of(network) == [("x", "y")]


@pytest.mark.parametrize(("mark", "thousands"), [(",", '"11,000"'), (";", "11.000")])
def test_eleven_thousand_is_not_eleven(mark, thousands):
    table = "a|b|volts / x|y|11 / y|z|{} / z|w|11.0".replace("|", mark).format(thousands)
    assert roads_of(read_tables(text(table), ends="a,b", skip={"volts": 11})) == [("y", "z")]
    kept = read_tables(text(table), ends="a,b", skip={"volts": thousands.strip('"')})
    assert roads_of(kept) == [("x", "y"), ("z", "w")]
