import doctest
import json
import pickle
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import distortion
import pandas
import pytest
import sympy
from distortion import Number

ROOT = Path(__file__).parents[2]
TWO = [{"name": "x", "capacity": 1}, {"name": "y", "capacity": 1}]
PROFILE = {
    "info": "ord",
    "facilities": TWO,
    "agents": [{"count": 2, "ranking": ["x", "y"]}],
}


def results():
    return [
        distortion.attack(PROFILE),
        distortion.evaluate(ROOT / "examples/instance.toml"),
        distortion.search(info="dist+app", alpha=[2, 3], facilities=2, agents=2),
        distortion.prove(info="ord", facilities=2, bound=3),
        distortion.prove(info="ord", facilities=2, bound=2).counterexample,
        distortion.curve(info="app", facilities=2, agents=2),
    ]


def test_the_docstrings_and_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    items = [distortion, *(getattr(distortion, name) for name in distortion.__all__)]
    runner, parser = doctest.DocTestRunner(), doctest.DocTestParser()
    pages = ["docs/python.md", "docs/every-n.md", "README.md"]
    manual = "".join((ROOT / page).read_text(encoding="utf-8") for page in pages)
    texts = [item.__doc__ or "" for item in items]
    texts.append("\n".join(re.findall(r"```pycon\n(.*?)```", manual, re.DOTALL)))
    for text in texts:
        runner.run(parser.get_doctest(text, dict(vars(distortion)), "example", None, 0))
    assert runner.failures == 0 and runner.tries > 30


def test_a_path_a_dict_and_keys_are_one_input(tmp_path):
    config = {"info": ["dist", "app"], "alpha": 3, "facilities": 2, "agents": 3}
    path = tmp_path / "config.json"
    path.write_text(json.dumps(config))
    # Theorem 3.6 has max(alpha, 1 + 2/alpha).
    for alpha in [
        Fraction(11, 10),
        1.1,
        "11/10",
        sympy.Rational(11, 10),
        Number("1.1"),
    ]:
        for source in [path, str(path), config]:
            assert distortion.search(source, alpha=alpha).ratio == Fraction(31, 11)
    assert distortion.search(**config).ratio == 3
    bound = {"source": "Thm 3.6", "side": "lower", "formula": ["alpha", "1+2/alpha"]}
    assert distortion.search(path, published=bound).rows()[0]["published"] == "3"


def test_a_ratio_is_exact():
    ratio = distortion.search(
        info="ord+app", alpha=1 + sympy.sqrt(2), facilities=2, agents=2
    ).ratio
    assert str(ratio) == "2*sqrt(2)-1" and f"{ratio:.3f}" == "1.828"
    assert sympy.sympify(ratio) == 2 * sympy.sqrt(2) - 1
    # These two convergents of 2*sqrt(2) - 1 round to one float.
    below, above = (
        Fraction(2 * p, q) - 1
        for p, q in [(1855077841, 1311738121), (4478554083, 3166815962)]
    )
    assert below < ratio < above and ratio != float(ratio)
    assert Number("sqrt(3)") < ratio < Number("inf") == float("inf")
    assert {Number("5/2"), Fraction(5, 2), 2.5} == {Number(2.5)}
    assert Number("1-eps") < 1 and sum([Number("1/3"), Fraction(2, 3)]) == 1
    assert sympy.sympify(Number("inf")) == sympy.oo
    with pytest.raises(distortion.InputError, match="different square roots"):
        ratio + Number("sqrt(3)")


def test_results_pickle_show_and_save(tmp_path):
    for result in results():
        assert pickle.loads(pickle.dumps(result)) == result
        shown = result._repr_html_()
        assert "<style" not in shown and "ratio" in shown
        assert "<svg" in shown or isinstance(result, distortion.Proof)
        for format, mark in [
            ("html", "<html"),
            ("tex", "documentclass"),
            ("csv", "ratio_float"),
            ("json", "format"),
        ]:
            result.save(tmp_path / f"result.{format}")
            assert mark in (tmp_path / f"result.{format}").read_text(encoding="utf-8")
        assert pandas.DataFrame(result.rows())["facilities"].dtype == "int64"


def test_a_stored_pickle_opens():
    found = pickle.loads((ROOT / "tests/data/finding-1.pickle").read_bytes())
    assert found.ratio == 3 and distortion.verify(found.certificate)


def test_names_stay_text():
    name = "<b>$x$"
    facilities = [{"name": name, "capacity": 1}, TWO[1]]
    found = distortion.attack(
        PROFILE, facilities=facilities, agents=[{"count": 2, "ranking": [name, "y"]}]
    )
    assert "<b>" not in found._repr_html_() and "&#60;b&#62;" in found._repr_html_()


FAMILY = {"info": "ord", "facilities": 2, "agents": 2}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"facilites": 2}, "did you mean `facilities`"),
        ({"agents": -1}, "`agents`"),
        ({"agents": True}, "true or false"),
        ({"agents": float("nan")}, "nan"),
        ({"agents": object()}, "is no number"),
        ({"info": "app"}, "pass alpha 3"),
        ({"against": "plurality"}, "needs winner"),
        ({"threads": 0}, "`threads`"),
        ({"time_limit": -1}, "`time_limit`"),
        ({"info": "\ud800"}, "surrogate|escape"),
        ({"facilities": 12, "agents": 12}, "at most 8 facilities"),
    ],
)
def test_bad_input_names_its_cause(keys, cause):
    with pytest.raises(distortion.InputError, match=cause):
        distortion.search(**FAMILY | keys)


def test_each_failure_has_its_exception(tmp_path):
    with pytest.raises(distortion.ExpectationError, match="expected 2, but found 3"):
        distortion.search(FAMILY, expect=2)
    with pytest.raises(distortion.InputError, match="missing.toml"):
        distortion.attack(tmp_path / "missing.toml")
    with pytest.raises(distortion.InputError, match="no order"):
        distortion.attack(PROFILE, agents=[{"count": 2, "ranking": {"x", "y"}}])
    with pytest.raises(distortion.InputError, match="no certificate"):
        distortion.verify({"format": "distortion-certificate-1"})
    with pytest.raises(distortion.InputError, match="takes no plain function"):
        distortion.prove(FAMILY, bound=3, against=len)
    with pytest.raises(distortion.InconsistentError):
        facilities = [{"name": name, "capacity": 1} for name in "xyz"]
        distortion.attack(
            info="order+ord",
            facilities=facilities,
            agents=[{"count": 3, "ranking": "x > z > y"}],
        )


def test_a_time_limit_gives_the_best_so_far():
    found = distortion.search(
        info="ord+app", alpha=3, facilities=3, agents=40, time_limit=1
    )
    assert found.stopped and not found.exhaustive and found.certified


def test_the_command_is_installed(tmp_path):
    command = Path(sys.executable).with_name("distortion")
    distortion.attack(PROFILE).save_certificate(tmp_path / "c.json")
    done = subprocess.run(
        [command, "verify", tmp_path / "c.json"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert "at least 3" in done.stdout
    assert (
        subprocess.run([command, "attack", tmp_path / "none"], check=False).returncode
        == 2
    )


def test_a_lottery_overrides_a_file(tmp_path):
    path = Path(__file__).parents[2] / "examples/election.toml"
    written = tmp_path / "written.toml"
    written.write_text(path.read_text().replace("# lottery", "lottery"))
    chosen = tmp_path / "chosen.toml"
    chosen.write_text(path.read_text().replace("# winner", "winner"))
    for file in (path, chosen):
        found = distortion.attack(file, lottery={"park": 1 / 3, "pool": 2 / 3})
        assert found.ratio == distortion.attack(written).ratio


def test_keywords_say_how_to_read_a_sheet(tmp_path):
    path = tmp_path / "trees.csv"
    path.write_text('Year,"Oak, old",Elm\n1,1,N/A\n2,1,2\n1,2,1\n')
    advice = 'blank="N/A".* sheet_layout="ranks", columns="1-3", header_rows="1"'
    with pytest.raises(distortion.InputError, match=advice):
        distortion.attack(path)
    found = distortion.attack(
        path, sheet_layout="ranks", columns=["Oak, old", 3], blank=["N/A"]
    )
    assert found.candidates == {"Oak, old": 2, "Elm": 5}
