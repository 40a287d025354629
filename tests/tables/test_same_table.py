import random

import pytest
import same_table

pytest.importorskip("pyarrow")


def test_the_spelling_of_ids_changes_no_result():
    for seed in range(400):
        same_table.one_table_of_ids(random.Random(seed))


def test_blanks_for_repeated_cells_change_no_result():
    for seed in range(400):
        same_table.one_table_of_levels(random.Random(seed))
