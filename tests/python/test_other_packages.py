import subprocess
import sys
from fractions import Fraction
from functools import partial

import distortion
import pytest
from pref_voting.c1_methods import copeland
from pref_voting.iterative_methods import instant_runoff_for_truncated_linear_orders
from pref_voting.probabilistic_methods import random_dictator
from pref_voting.profiles import Profile
from pref_voting.profiles_with_ties import ProfileWithTies
from pref_voting.scoring_methods import borda, plurality
from pref_voting.stochastic_methods import MLRCB, random_consensus_builder_st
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


def truncated():
    return ProfileWithTies([{0: 1}, {1: 1, 2: 2, 0: 3}, {2: 1}], rcounts=[4, 2, 1])


@pytest.mark.parametrize(
    "method", [copeland, instant_runoff_for_truncated_linear_orders]
)
def test_a_method_sees_the_users_own_election(tmp_path, method):
    path = tmp_path / "e.soi"
    path.write_text("# NUMBER ALTERNATIVES: 3\n4: 1\n2: 2,3,1\n1: 3\n")
    ratios = distortion.attack(truncated()).candidates
    expected = max(ratios[str(x)] for x in method(truncated()))
    assert method is not copeland or expected == 6
    for election in (truncated(), path):
        assert distortion.attack(election, against=method).ratio == expected
    extended = truncated()
    extended.use_extended_strict_preference()
    assert distortion.attack(extended, against=copeland).ratio == Fraction(5, 2)


@pytest.mark.parametrize(
    ("method", "lottery"),
    [
        (random_consensus_builder_st, "methods.random_consensus_builder"),
        (partial(MLRCB, p=0.5), "maximal_lottery and random_consensus_builder"),
        (copeland.choose, "copeland.prob"),
    ],
)
def test_a_method_that_draws_is_refused_with_its_lottery(method, lottery):
    with pytest.raises(distortion.InputError, match=lottery):
        distortion.attack(Profile([[0, 1], [1, 0]]), against=method)


def test_bound_and_partial_methods():
    cycle = Profile([[0, 1, 2], [1, 2, 0], [2, 0, 1]])
    even = distortion.attack(cycle, lottery=dict.fromkeys("012", "1/3")).ratio
    assert distortion.attack(cycle, against=copeland.prob).ratio == even
    restricted = partial(plurality, curr_cands=[1, 2])
    expected = distortion.attack(cycle).candidates["1"]
    assert distortion.attack(cycle, against=restricted).ratio == expected != even


def test_the_chances_of_random_dictator_with_many_voters():
    many = Profile([[0, 1, 2], [1, 2, 0], [2, 1, 0]], rcounts=[5003, 3001, 2003])
    built_in = distortion.attack(many, against="random-dictatorship").ratio
    assert distortion.attack(many, against=random_dictator).ratio == built_in


def test_capacities_go_by_the_numbers_of_the_alternatives():
    instance = OrdinalInstance()
    instance.append_order((3, 1, 2))
    instance.append_order((2, 3, 1))
    witness = distortion.attack(instance, capacities=[2, 0, 1]).json["witness"]
    seats = {x["name"][-1]: x["capacity"] for x in witness["facilities"]}
    assert seats == {"1": 2, "2": 0, "3": 1}
