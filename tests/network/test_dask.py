import contextlib
import runpy
import subprocess
import sys

import numpy as np
import pytest

pd = pytest.importorskip("pandas")
distributed = pytest.importorskip("dask.distributed")


@pytest.mark.slow
@pytest.mark.parametrize("given_scheduler", [False, True])
def test_a_cluster_gives_the_single_process_result(tmp_path, examples, given_scheduler):
    rng, ids = np.random.default_rng(0), np.arange(1, 41)
    cities = pd.concat(
        pd.DataFrame({"network": f"n{n:02}", "id": ids, "parent": rng.integers(ids > 1, ids)})
        for n in range(30)
    ).reset_index(drop=True)
    cities["fans"] = rng.integers(0, 3, len(cities)) / 10
    cities.loc[5, "parent"] = 0  # the first network falls in two
    (tmp_path / "in").mkdir()
    for part, rows in enumerate(np.array_split(rng.permutation(len(cities)), 4)):
        cities.iloc[rows].to_parquet(tmp_path / "in" / f"{part}.parquet", index=False)

    script = examples / "many_networks.py"
    command = [sys.executable, script, tmp_path / "in", tmp_path / "out"]
    with contextlib.ExitStack() as stack:
        if given_scheduler:
            cluster = distributed.LocalCluster(
                n_workers=2, host="127.0.0.1", dashboard_address=None
            )
            command += ["--scheduler", stack.enter_context(cluster).scheduler_address]
        subprocess.run(command, check=True, timeout=600)

    got = pd.read_parquet(tmp_path / "out").sort_values("network", ignore_index=True)
    expected = runpy.run_path(str(script))["solve_all"](cities)
    pd.testing.assert_frame_equal(got, expected)
    assert got["arena"].notna().tolist() == [False] + [True] * 29
    assert "2 pieces" in got["error"][0]


@pytest.mark.slow
@pytest.mark.parametrize("folders", [["network"], None])
def test_categories_folders_and_a_network_of_the_wrong_type(tmp_path, examples, folders):
    columns = {"network": ["007", "007", "8"], "id": ["a", "b", "c"], "parent": [None, "a", None]}
    cities = pd.DataFrame(columns).astype("category").assign(fans=[1, 2, 3])
    cities.to_parquet(tmp_path / "in", partition_cols=folders)
    script = examples / "many_networks.py"
    subprocess.run([sys.executable, script, tmp_path / "in", tmp_path / "out"], check=True)
    got = pd.read_parquet(tmp_path / "out")
    assert dict(zip(got.network, got.arena, strict=True)) == {"007": "b", "8": "c"}

    mixed = runpy.run_path(str(script))["solve_all"](cities.assign(fans=[1, 2, "many"]))
    assert mixed.error.isna().tolist() == [True, False]
