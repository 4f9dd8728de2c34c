import subprocess
import sys

import distortion
import pytest
from pref_voting.probabilistic_methods import random_dictator
from pref_voting.profiles import Profile
from pref_voting.profiles_with_ties import ProfileWithTies
from pref_voting.scoring_methods import borda, plurality
from preflibtools.instances import CategoricalInstance, OrdinalInstance

NAMES = ["oak", "elm", "ash"]


def by_hand(info, first, second):
    return distortion.attack(
        problem="winner",
        metric="general",
        info=info,
        facilities=[{"name": name} for name in NAMES],
        agents=[{"count": 3, "ranking": first}, {"count": 2, "ranking": second}],
    ).candidates


@pytest.mark.parametrize(
    ("method", "name"),
    [
        (plurality, "plurality"),
        (borda, "borda"),
        (random_dictator, "random-dictatorship"),
    ],
)
@pytest.mark.parametrize(
    "size", [{"facilities": 3, "agents": 4}, {"facilities": 4, "agents": 2}]
)
def test_a_voting_method_has_the_ratio_of_the_built_in_rule(method, name, size):
    built_in = distortion.search(
        size, problem="winner", metric="general", info="ord", against=name
    )
    assert distortion.search(size, against=method).ratio == built_in.ratio


def test_profiles_of_pref_voting():
    names = dict(enumerate(NAMES))
    strict = Profile([[0, 1, 2], [2, 1, 0]], rcounts=[3, 2], cmap=names)
    expected = by_hand("ord", "oak > elm > ash", "ash > elm > oak")
    assert distortion.attack(strict).candidates == expected
    assert distortion.attack(strict, against=plurality).ratio == expected["oak"]
    assert distortion.attack(strict, capacities=[2, 2, 2]).json["spare_seats"] == 1
    tied = ProfileWithTies([{0: 1, 1: 1, 2: 2}, {2: 1}], rcounts=[3, 2], cmap=names)
    assert distortion.attack(tied).candidates == by_hand(
        "tiers", "{oak, elm} > ash", "ash"
    )


@pytest.mark.parametrize(
    ("kind", "extension"), [(OrdinalInstance, "toi"), (CategoricalInstance, "cat")]
)
def test_instances_of_preflibtools(tmp_path, kind, extension):
    header = "# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 5\n# NUMBER CATEGORIES: 2\n"
    header += "".join(
        f"# ALTERNATIVE NAME {k}: {name}\n" for k, name in enumerate(NAMES, 1)
    )
    path = tmp_path / f"trees.{extension}"
    path.write_text(f"# DATA TYPE: {extension}\n{header}3: {{1,2}},3\n2: 3,{{1,2}}\n")
    instance = kind()
    instance.parse_file(str(path))
    expected = by_hand("tiers", "{oak, elm} > ash", "ash")
    assert (
        distortion.attack(instance).candidates
        == distortion.attack(path).candidates
        == expected
    )


def test_no_other_package_is_needed():
    script = (
        "import sys; before = set(sys.modules); import distortion;"
        "distortion.search(info='ord', facilities=2, agents=2)._repr_html_();"
        "print({name.partition('.')[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True)
        == "{'distortion'}\n"
    )
