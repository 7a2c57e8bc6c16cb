"""Compiled kernels must behave the same when they come from the disk."""

import os

import pytest

from clearmind.search.control import COMPILING

SEARCH = ["solve", "-k", 7, "-n", 4, "--no-theorems", "--json"]


def test_a_second_process_loads_the_kernels(cli, cli_process):
    expected = cli(*SEARCH).json
    warm = cli_process(*SEARCH)
    assert COMPILING not in warm.err
    assert warm.json == expected and expected["optimal"]


@pytest.mark.slow
def test_cold_and_warm_processes_agree(cli_process, tmp_path):
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    cold, warm = (cli_process(*SEARCH, env=env) for _ in range(2))
    assert COMPILING in cold.err and COMPILING not in warm.err
    assert cold.json == warm.json and cold.json["value"] == cold.json["lower"] == 4
