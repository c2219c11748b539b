"""The JSON file, and `tfvs verify`."""

import json
from pathlib import Path

import pytest
from output_helpers import coin_flips, write_matrix

import tfvs
from tfvs.cli import main

# Written when each version was new. Never regenerate these: users hold files like them.
STORED = Path(__file__).with_name("version_1")
INPUT = [str(STORED / "results.csv"), "--weights", str(STORED / "weights.csv")]
ORIGINAL = (STORED / "solution.json").read_text()


@pytest.fixture
def check(tmp_path, capsys):
    def verify(text=None, flags=INPUT, **changes):
        path = tmp_path / "changed.json"
        path.write_text(json.dumps(json.loads(ORIGINAL) | changes) if text is None else text)
        return main(["verify", *flags, str(path)]), "".join(capsys.readouterr())

    return verify


def test_version_1_still_opens(check):
    code, out = check(ORIGINAL)
    assert code == 0
    assert "at least 2.0, given that b must stay. So this answer is optimal." in out
    assert "Not checked" not in out
    assert check(a_later_field=1) == (code, out)


def test_version_1_is_still_what_is_written(capsys):
    main(["solve", *INPUT, "--keep", "b", "--json", "--certificate"])
    written, stored = json.loads(capsys.readouterr().out), json.loads(ORIGINAL)
    assert written.keys() >= stored.keys()
    for key in stored.keys() - {"seconds", "certificate", "backend"}:
        assert written[key] == stored[key]


@pytest.mark.parametrize("weight", [None, "3", "0.1", "1e-300"])
def test_round_trip(tmp_path, capsys, weight):
    flags = [str(write_matrix(tmp_path / "m.txt", coin_flips(50)))]
    if weight:
        (tmp_path / "w.txt").write_text(f"{weight}\n7\n" * 25)
        flags += ["--weights", str(tmp_path / "w.txt")]
    answer = str(tmp_path / "answer.json")
    assert main(["solve", *flags, "--certificate", "-o", answer]) == 0
    assert main(["verify", *flags, answer]) == 0
    assert "Checked: every answer weighs at least" in capsys.readouterr().out


@pytest.mark.parametrize("certificate", [None, {"scale": [1, 1], "keep": [], "pieces": []}])
def test_an_unproven_claim_is_not_reported_as_checked(check, certificate):
    code, out = check(certificate=certificate)
    checked, unchecked = out.split("Not checked:")
    assert code == 0
    assert "optim" not in checked
    assert 'the lower bound of 2.0 and the status "optimal"' in unchecked


@pytest.mark.parametrize(
    "changes",
    [
        {"order": ["c", "b"]},
        {"removed": ["a", "nobody"]},
        {"weight": 1.5},
        {"lower_bound": 0.5},
        {"ratio": 0.5},
        {"ratio": 7},
        {"ratio": None},
        {"items": 5},
        {"undecided": 1},
        {"keep": ["a", "b"]},
        {"keep": []},
        {"ranking": ["a", "b", "c"]},
        {"ranking": ["a", "c", "b", "d"]},
        {"cycles": []},
        {"cycles": [["a"], ["d"]]},
        {"cycles": [["a", "c", "b"], ["d", "b", "c"]]},
        {"certificate": json.loads(ORIGINAL)["certificate"] | {"scale": [9, 1]}},
    ],
    ids=str,
)
def test_a_false_claim_fails(check, changes):
    code, out = check(**changes)
    assert code == 1
    assert out.startswith("tfvs: verification failed")


@pytest.mark.parametrize("key", json.loads(ORIGINAL))
def test_a_missing_or_mistyped_field_is_named(check, key):
    fields = json.loads(ORIGINAL)
    del fields[key]
    for code, out in (check(json.dumps(fields)), check(**{key: [[[]]]})):
        assert code == 2
        assert key in out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ORIGINAL[:200], "not valid JSON"),
        ("[1]", "not a solution file"),
        ('{"format_version": 3}', "upgrade tfvs"),
        ('{"format_version": true}', "damaged"),
        (ORIGINAL.replace('"weight": 2.0', '"weight": NaN'), "weight cannot be nan"),
        (ORIGINAL.replace('"cost"', '"price"'), "certificate.pieces[0].cost is missing"),
    ],
)
def test_damaged_and_newer_files_are_refused(check, text, message):
    code, out = check(text)
    assert code == 2
    assert message in out


def test_forgotten_weights_are_asked_for(check):
    code, out = check(flags=INPUT[:1])
    assert code == 2
    assert "--weights" in out


def test_version_2_still_opens(check):
    stored = STORED.with_name("version_2")
    text = (stored / "solution.json").read_text()
    pieces = json.loads(text)["certificate"]["pieces"]
    assert "triples" in {piece["kind"] for piece in pieces}
    code, out = check(text, flags=[str(stored / "matrix.txt")])
    assert code == 0
    assert f"at least {sum(piece['cost'] for piece in pieces)}." in out


def test_version_2_is_written_only_for_triples(tmp_path, capsys, backend):
    versions = set()
    for n, rate in ((800, 0.05), (60, 0.5)):
        matrix = write_matrix(tmp_path / "m.txt", tfvs.generate.flips(n, rate).to_matrix())
        main(["solve", str(matrix), "--json", "--certificate", "--method", "deterministic"])
        written = json.loads(capsys.readouterr().out)
        kinds = {piece["kind"] for piece in written["certificate"]["pieces"]}
        versions.add((written["format_version"], "triples" in kinds))
    assert versions == {(2, True), (1, False)}
