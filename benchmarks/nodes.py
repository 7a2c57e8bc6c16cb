"""A fixed set of searches on one thread. Their node count changes only when the search does.

python benchmarks/nodes.py
"""

import time

from clearmind import Game, english_game, parse_code, solve

english, hard = english_game(5), english_game(5, hard=True)
SEARCHES = [
    ("clear (8,4) total", Game(8, 4), {}),
    ("clear (5,5) total", Game(5, 5), {}),
    ("two-greens (6,4) total", Game(6, 4, "two-greens"), {}),
    ("pegs (7,4) total", Game(7, 4, "pegs"), {}),
    ("pegs (6,4) worst", Game(6, 4, "pegs"), {"objective": "worst"}),
    ("English, crane", english, {"first": parse_code(english, "crane")}),
    ("English, hard crane", hard, {"first": parse_code(hard, "crane")}),
]

solve(Game(2, 2), objective="average")  # Load the kernels.
nodes = 0
for name, game, question in SEARCHES:
    start = time.perf_counter()
    solution = solve(game, **{"objective": "average"} | question, jobs=1)
    seconds = time.perf_counter() - start
    print(f"{name:<26}{solution.value:>8}{solution.nodes:>10,} nodes{seconds:8.2f} s")
    nodes += solution.nodes
print(f"{'all':<34}{nodes:>10,} nodes")
