import pytest

from clearmind import Game, InputError, TooLargeError


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((0, 3), {}, r"letters \(k\)"),
        ((3, -1), {}, r"positions \(n\)"),
        ((True, 3), {}, "whole number"),
        ((2.0, 3), {}, "whole number"),
        ((3, 3, "other"), {}, "unknown rule"),
        ((3, 3, "pegs"), {"hard": True}, "needs tiles"),
        ((2, 3), {"distinct_guesses": True}, "distinct letters"),
        ((3, 2), {"alphabet": "ab"}, "names 2 letters"),
        ((3, 2), {"alphabet": "aba"}, "repeats 'a'"),
        ((2, 2), {"alphabet": "a,"}, "cannot be a letter"),
        ((2, 2), {"guesses": ((1, 2),)}, "needs a list of answers"),
        ((2, 2), {"answers": ((1, 2, 1),)}, "2 positions"),
        ((2, 2), {"answers": ((1, 3),)}, r"1\.\.2"),
        ((2, 2), {"answers": ((1, 1),), "distinct": True}, "repeats a letter"),
    ],
)
def test_a_bad_game_names_its_fault(arguments, options, message):
    with pytest.raises(InputError, match=message):
        Game(*arguments, **options)


def test_a_huge_game_is_refused():
    with pytest.raises(TooLargeError):
        Game(2, 10**9)


@pytest.mark.parametrize(
    ("modes", "secrets", "guesses"),
    [({}, 64, 64), ({"distinct": True}, 24, 64), ({"distinct_guesses": True}, 24, 24)],
)
def test_counts_match_the_codes(modes, secrets, guesses):
    game = Game(4, 3, **modes)
    assert game.secret_count == len(set(game.all_secrets())) == secrets
    assert game.guess_count == len(set(game.all_guesses())) == guesses
    assert sum(map(game.is_secret, Game(4, 3).all_secrets())) == secrets


def test_answers_are_guesses_and_order_does_not_matter():
    game = Game.from_words(["cot", "cat", "cot"], ["oak"])
    assert [game.format(code) for code in game.all_secrets()] == ["cat", "cot"]
    assert [game.format(code) for code in game.all_guesses()] == ["cat", "cot", "oak"]
    assert game == Game.from_words(["cat", "cot"], ["oak", "cat"])
    assert game.why_illegal((1, 1, 1)) == "it is not in the word list"


def test_codes_print_as_digits_dashed_or_named():
    assert Game(9, 3).format((1, 9, 3)) == "193"
    assert Game(12, 3).format((1, 12, 3)) == "1-12-3"
    assert Game(3, 3, alphabet="RGB").format((3, 1, 1)) == "BRR"


@pytest.mark.parametrize("code", [(1,), (1, 2, 3), (0, 1), (1, 4), (1, 2.0), "12"])
def test_feedback_refuses_a_bad_code(code):
    with pytest.raises(InputError):
        Game(3, 2).feedback(code, (1, 2))


@pytest.mark.parametrize("rule", ["clear", "two-greens", "hits", "pegs"])
def test_only_the_secret_wins(rule):
    game = Game(3, 3, rule)
    for guess in game.all_guesses():
        assert [s for s in game.all_secrets() if game.is_win(game.feedback(guess, s))] == [guess]


def test_hard_mode_keeps_greens_and_counts_only():
    game, history = Game(5, 4, hard=True), [((1, 2, 2, 3), "GYYB")]
    assert game.why_illegal((1, 2, 2, 3), history) is None
    assert "position 1 must be 1" in game.why_illegal((2, 2, 1, 4), history)
    assert "two 2's are required" in game.why_illegal((1, 4, 4, 2), history)


def test_consistent_play_allows_exactly_the_candidates():
    game, history = Game(4, 2, distinct=True, consistent=True), [((1, 2), "YB")]
    legal = [code for code in game.all_guesses() if game.why_illegal(code, history) is None]
    assert legal == list(game.candidates(history)) == [(3, 1), (4, 1)]
