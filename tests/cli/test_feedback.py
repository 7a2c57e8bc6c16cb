import pytest


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("error elder", "GBBBG"),
        ("sease essay", "YYYYB"),
        ("GEESE those", "BBBGG"),
        ("--english error elder", "GBBBG"),
        ("--english zzzzé crane", "BBBBB"),
        ("1123 3111", "YGBY"),
        ("1-12-3 12-1-3", "YYG"),
        ("(1,1,2,3) 3111", "YGBY"),
        ("12+35=47 12-3-4=5", "GGBGYYYB"),
        ("--rule pegs 1123 3111", "1b2w"),
        ("-k 9 -n 5 11234 21999", "BGYBB"),
        ("--alphabet ROYGBP -n 4 royg GOYR", "YGGY"),
    ],
)
def test_feedback(cli, arguments, expected):
    assert cli("feedback", *arguments.split()).out == f"{expected}\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("cat crane", "5 letters"),
        ("-k 6 1123 1123", "name a game"),
        ("-k 6 -n 4 1123 1127", "outside 1..6"),
        ("--english -k 6 crane slate", "different games"),
        ("--english -n 9 crane slate", "4 to 8"),
        ("--guesses x crane slate", "--guesses needs"),
        ("--answers nowhere crane slate", "cannot read nowhere"),
    ],
)
def test_bad_usage(cli, arguments, message):
    outcome = cli("feedback", *arguments.split())
    assert outcome.status == 2
    assert message in outcome.err


def test_list_options_reach_the_reader(cli, tmp_path):
    path = tmp_path / "list"
    path.write_bytes("слово\nкнига\nбанан\n".encode("cp1251"))
    command = ["feedback", "--json", "--answers", path, "КНИГА", "банан"]
    assert "--encoding" in cli(*command).json["error"]
    assert "--header" in cli(*command, "--encoding", "cp1251").json["error"]
    outcome = cli(*command, "--encoding", "cp1251", "--header")
    assert outcome.json == {"guess": "книга", "secret": "банан", "feedback": "BYBBY"}
    assert "skipped the header" in outcome.err
