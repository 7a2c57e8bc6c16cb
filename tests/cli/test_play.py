import io
import os
import re
import sys
import time

import pytest

pexpect = pytest.importorskip("pexpect")

COLOUR = re.compile(r"\x1b\[[\d;]*\b(3\d|4\d|9\d|10\d)\b[\d;]*m")


@pytest.fixture
def terminal():
    children = []

    def spawn(*arguments, **variables):
        env = {name: value for name, value in os.environ.items() if "COLOR" not in name}
        child = pexpect.spawn(
            sys.executable,
            ["-m", "clearmind", *map(str, arguments)],
            env=env | {"TERM": "xterm-256color", "PYTHONUTF8": "1"} | variables,
            encoding="utf-8",
            timeout=300,
        )
        child.logfile_read = io.StringIO()
        children.append(child)
        return child

    yield spawn
    for child in children:
        child.close(force=True)


def finish(child):
    child.expect(pexpect.EOF)
    child.close()
    screen = child.logfile_read.getvalue()
    assert "Traceback" not in screen
    return child.exitstatus, screen


def test_a_whole_game_on_hints(terminal):
    child = terminal("play", "-k", 6, "-n", 4, "--seed", 3, "--time-limit", 60)
    child.expect("guess 1> ")
    child.sendline("1237")
    child.expect("Not counted")
    turn = 0
    while child.expect([rf"guess {turn + 1}> ", "You won"]) == 0:
        child.sendline("?")
        child.expect(r"Guess: (\d+) ")
        guess = child.match[1]
        child.expect(rf"guess {turn + 1}> ")
        child.sendline(guess)
        turn += 1
    status, screen = finish(child)
    assert status == 0 and turn <= 4
    assert f"You won in {turn} guesses (par 4)" in screen
    assert f"Clearmind 3 {turn}/∞" in screen and "🟩🟩🟩🟩" in screen
    assert COLOUR.search(screen)


def test_no_color_and_ctrl_d(terminal):
    child = terminal("play", "-k", 6, "-n", 4, "--secret", "1234", NO_COLOR="1")
    child.expect("guess 1> ")
    child.sendline("1356")
    child.expect("guess 2> ")
    child.sendeof()
    status, screen = finish(child)
    assert status == 0 and not COLOUR.search(screen)
    assert "[1](3) 5  6   GYBB" in re.sub(r"\x1b\[[\d;]*m", "", screen)
    assert "The secret was 1234" in screen


@pytest.mark.parametrize("command", [["play"], ["hint", "-i"]])
def test_ctrl_c(terminal, command):
    child = terminal(*command, "-k", 6, "-n", 4)
    child.expect("1> ")
    time.sleep(0.2)
    child.sendintr()
    # Python misses a signal that lands between writing a prompt and waiting for the line.
    if child.expect([pexpect.EOF, pexpect.TIMEOUT], timeout=8):
        child.sendintr()
        child.expect(pexpect.EOF, timeout=30)
    child.close()
    assert child.exitstatus == 130 and "Traceback" not in child.logfile_read.getvalue()


def test_words_through_a_pipe(cli, monkeypatch, tmp_path):
    (tmp_path / "words").write_text("hint\nquit\nmint\n[/b]\n")
    monkeypatch.setattr("sys.stdin", io.StringIO("[/b]\nnint\nHINT\nquit\n/hint\nmint\n"))
    outcome = cli("play", "--answers", tmp_path / "words", "--hard", "--secret", "mint")
    assert outcome.status == 0 and "\x1b" not in outcome.out
    assert " [  /  b  ]   BBBB" in outcome.out and " h [i][n][t]  BGGG" in outcome.out
    assert "nint is illegal: it is not in the word list" in outcome.out
    assert "quit is illegal: hard mode" in outcome.out
    assert "You won in 3 guesses" in outcome.out and "with 1 hint" in outcome.out
