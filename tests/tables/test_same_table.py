import random
from collections import Counter

import messy
import pytest
import same_table

pytest.importorskip("pyarrow")


def test_the_spelling_of_ids_changes_no_result():
    outcomes = Counter(same_table.one_table_of_ids(random.Random(seed)) for seed in range(400))
    assert outcomes["ids respelled"] > 300


def test_blanks_for_repeated_cells_change_no_result():
    outcomes = Counter(same_table.one_table_of_levels(random.Random(seed)) for seed in range(400))
    assert outcomes["cells merged"] > 280


def test_a_messy_table_gives_the_clean_result_or_is_refused():
    outcomes = Counter(messy.one_messy_table(random.Random(seed)) for seed in range(2000))
    assert outcomes["messy table read"] > 1100 and outcomes["messy table refused"] > 300
