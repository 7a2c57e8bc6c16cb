"""The command."""

import json
import signal
import subprocess
import sys
from urllib.parse import urlsplit

import httpx
import pytest


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C is sent as a POSIX signal")
def test_it_offers_a_list_on_loopback_until_ctrl_c(tmp_path):
    (tmp_path / "words.txt").write_text("cat\ndog\nowl\n")
    options = ["--port", "0", "--json", "--answers", tmp_path / "words.txt"]
    command = [sys.executable, "-m", "clearmind", "serve", *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as server:
        try:
            url = json.loads(server.stdout.readline())["url"]
            assert url.startswith("http://127.0.0.1:")
            body = {"game": {"kind": "own"}}
            game = httpx.post(f"{url}api/game", json=body, timeout=60, trust_env=False).json()
            assert (game["secrets"], game["positions"]) == (3, 3)
            server.send_signal(signal.SIGINT)
            assert "Traceback" not in server.communicate(timeout=120)[1]
            assert server.returncode == 130
        finally:
            server.kill()


def test_a_taken_port_is_named(cli, url):
    port = urlsplit(url).port
    outcome = cli("serve", "--port", port)
    assert outcome.status == 2
    assert f"port {port} is taken" in outcome.err


def test_a_missing_extra_is_named(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    outcome = cli("serve")
    assert outcome.status == 2
    assert "web extra (uvicorn not found)" in outcome.err


def test_a_game_past_the_limits_is_refused_at_the_start(cli):
    outcome = cli("serve", "-k", 31, "-n", 4)
    assert outcome.status == 2
    assert "31 letters" in outcome.err
