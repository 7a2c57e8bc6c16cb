import math
import random
from collections import Counter

import pytest
from naive import optimum, random_history

from clearmind import Game, InputError, openers


def shape(guess):
    return tuple(sorted(Counter(guess).values()))


@pytest.mark.parametrize("objective", ["worst", "average"])
@pytest.mark.parametrize("mode", [{}, {"hard": True}, {"consistent": True}], ids=str)
def test_lists_against_the_naive_solver(objective, mode):
    rng = random.Random(f"{objective}{mode}")
    for _ in range(6):
        words = ["".join(rng.choices("abcde", k=3)) for _ in range(22)]
        game = Game.from_words(words[:13], words, **mode)
        history, cap = random_history(game, rng, rng.choice([0, 0, 1])), rng.choice([None, 3])
        secrets = list(game.candidates(history))
        useful = [
            guess
            for guess in game.all_guesses()
            if not game.why_illegal(guess, history)
            and (guess in secrets or len({game.feedback(guess, s) for s in secrets}) > 1)
        ]
        values = {guess: optimum(game, history, objective, cap, guess) for guess in useful}
        expected = sorted(value for value in values.values() if value < math.inf)[:7]
        one, three = (
            openers(game, history, top=7, objective=objective, max_guesses=cap, jobs=jobs)
            for jobs in (1, 3)
        )
        assert one.optimal
        assert one.openers == three.openers
        assert [value for _, value in one.openers] == expected
        assert all(values[guess] == value for guess, value in one.openers)


@pytest.mark.parametrize("objective", ["worst", "average"])
@pytest.mark.parametrize("game", [Game(3, 3), Game(3, 3, "pegs"), Game(2, 4), Game(1, 2)], ids=str)
def test_one_opener_per_symmetry_class(game, objective):
    ranking = openers(game, top=99, objective=objective)
    classes = {shape(guess): guess for guess in game.all_guesses()}
    expected = {key: optimum(game, (), objective, first=guess) for key, guess in classes.items()}
    assert len(ranking.openers) == ranking.considered == len(expected)
    assert {shape(guess): value for guess, value in ranking.openers} == expected


def test_symmetry_classes_of_long_codes():
    assert len(openers(Game(2, 8, "pegs", consistent=True), top=99).openers) == 5


def test_a_game_too_large_to_list():
    ranking = openers(Game(9, 5), top=2)
    assert ranking.optimal
    assert ranking.openers[0] == ((1, 2, 3, 4, 5), 5)


def test_a_stopped_ranking_says_so():
    ranking = openers(Game(6, 4, "pegs"), objective="average", time_limit=0)
    assert not ranking.optimal
    assert ranking.lower <= 5625


def test_top_must_be_positive():
    with pytest.raises(InputError, match="at least 1"):
        openers(Game(3, 3), top=0)


def test_the_command(cli):
    game = ["-k", 6, "-n", 4, "--rule", "pegs"]
    result = cli("openers", *game, "--objective", "average", "--top", 2, "--json").json
    assert result["optimal"]
    assert result["openers"][0] == {"guess": "1123", "value": 5625}
    assert "1123  5625  mean 4.3403" in cli("openers", *game, "--objective", "average").out
    refuted = cli("openers", *game, "--max-guesses", 4)
    assert (refuted.status, refuted.out) == (1, "No opener always wins within 4 guesses.\n")


@pytest.mark.slow
def test_wordles_best_openers(wordle):
    ranking = openers(wordle, top=5, objective="average")
    assert (ranking.optimal, ranking.considered) == (True, 12972)
    assert [(wordle.format(guess), value) for guess, value in ranking.openers] == [
        ("salet", 7920),
        ("reast", 7923),
        ("crate", 7926),
        ("trace", 7926),
        ("slate", 7928),
    ]


def test_a_stopped_ranking_keeps_the_formula_as_its_bound():
    assert openers(Game(9, 5), time_limit=0).lower == 5
