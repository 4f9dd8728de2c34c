import itertools
import random
import traceback
from collections import Counter
from fractions import Fraction

import distortion
import pytest

THREE = {"metric": "general", "info": "ord", "facilities": 3, "agents": 3}


def in_turn(profile, order=None):
    free, seats = {x.name: x.capacity for x in profile.facilities}, {}
    for i in order or range(len(profile.agents)):
        seats[i] = next(x for x in profile.agents[i].ranking if free[x])
        free[seats[i]] -= 1
    return [seats[i] for i in sorted(seats)]


def in_every_order(profile):
    orders = itertools.permutations(range(len(profile.agents)))
    return [tuple(in_turn(profile, order)) for order in orders]


def in_random_order(profile):
    outcomes = in_every_order(profile)
    return {seats: Fraction(k, len(outcomes)) for seats, k in Counter(outcomes).items()}


def test_serial_dictatorship_has_its_published_ratio():
    found = distortion.search(THREE, against=in_turn)
    assert found.ratio == 7 and found.exhaustive
    assert distortion.verify(found.certificate).valid
    assert "<svg" in found._repr_html_()


def test_ties_and_declared_symmetry():
    rule = distortion.Rule(in_every_order, anonymous=True, symmetric=True)
    declared, plain = (
        distortion.search(THREE, against=each) for each in (rule, in_every_order)
    )
    assert declared.ratio == plain.ratio == 7
    assert declared.profiles * 10 < plain.profiles


@pytest.mark.parametrize(
    "keys", [{}, {"metric": "line"}, {"spare_seats": 1}, {"augmentation": 2}]
)
def test_a_lottery_has_the_ratio_of_the_built_in_one(keys, second_checker):
    expected = distortion.search(
        THREE | keys, against="random-serial-dictatorship"
    ).ratio
    for rule in (in_random_order, distortion.Rule(in_random_order, anonymous=True)):
        found = distortion.search(THREE | keys, against=rule)
        assert found.ratio == expected and found.rows()[0]["ratio"] == str(expected)
        assert distortion.verify(found.certificate) and second_checker(
            found.certificate
        )
    forged = found.certificate
    witness = forged["witnesses"][0]
    witness["lottery"] = [["1", "0", "0"]] * len(witness["agents"])
    forged["claim"]["bound"] = "1"
    if witness["facilities"][0]["capacity"] * keys.get("augmentation", 1) < sum(
        x["count"] for x in witness["agents"]
    ):
        assert "overfills" in distortion.verify(forged).reason and not second_checker(
            forged
        )


def test_a_rule_sees_exact_distances_and_the_agents_in_order():
    seen = []

    def rule(profile):
        seen.append(profile)
        return [profile.facilities[1], "x", "y"]

    found = distortion.attack(
        info="dist+top:1+app",
        alpha="1+sqrt(2)",
        facilities=[
            {"name": "y", "capacity": 1, "at": "alpha+eps"},
            {"name": "x", "capacity": 2, "at": 0},
        ],
        agents=[{"ranking": [x], "approves": {x}} for x in "xyx"],
        against=rule,
    )
    profile = seen[0]
    assert [agent.tiers for agent in profile.agents] == [
        (("x",), ("y",)),
        (("y",), ("x",)),
        (("x",), ("y",)),
    ]
    assert profile.order == ("x", "y") and profile.agents[1].approves == {"y"}
    assert profile.distances["x"]["y"] - profile.alpha == distortion.Number("eps")
    assert found.ratio == distortion.Number("inf")


def test_its_exception_reaches_the_caller():
    def broken(profile):
        return {}["missing"] if len(profile.agents) == 3 else in_turn(profile)

    with pytest.raises(KeyError) as caught:
        distortion.search(THREE, against=broken)
    shown = "".join(traceback.format_exception(caught.value))
    assert "in broken" in shown and "The profile: A:1" in shown
    with pytest.raises(KeyError):
        distortion.attack(caught.value.profile, against=broken)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (["A", "A", "B"], "`A` has capacity 1 and is sent 2"),
        (["A", "B"], "its length is 2"),
        (["A", "B", "D"], 'no facility is named "D"'),
        ([0, 1, 2], "in place of a list"),
        (None, "in place of a list"),
        ({"A", "B", "C"}, "in place of a list"),
        ([], "no assignment"),
        ({("A", "B", "C"): 0.5}, "sum to 1/2"),
        ({("A", "B", "C"): 2, ("B", "A", "C"): -1}, "has the chance -1"),
        ({("A", "B", "C"): 1}, "who report the same, different chances"),
    ],
)
def test_an_unfit_answer_names_its_cause(answer, cause):
    with pytest.raises(distortion.RuleError, match=cause):
        distortion.search(THREE, against=lambda _: answer)


def test_a_lottery_is_for_the_sum_only():
    with pytest.raises(distortion.InputError, match="expected social cost"):
        distortion.search(THREE, against=in_random_order, objective="max")


ELECTION = {"problem": "winner", "metric": "general", "info": "ord"}


def test_a_function_that_changes_its_answer_is_refused():
    rng = random.Random(1)

    def dictator(profile):
        return rng.choice(profile.agents).ranking[0]

    with pytest.raises(distortion.RuleError, match="two different answers"):
        distortion.search(ELECTION, facilities=3, agents=3, against=dictator)
    profile = ELECTION | {
        "facilities": [{"name": "x"}, {"name": "y"}],
        "agents": [{"count": 9, "ranking": "x > y"}, {"ranking": "y > x"}],
    }
    with pytest.raises(distortion.RuleError, match="return its lottery"):
        distortion.attack(profile, against=dictator)


def test_float_chances_are_the_fractions_that_they_stand_for():
    def dictator(profile):
        firsts = [agent.ranking[0] for agent in profile.agents]
        return {x: firsts.count(x) / len(firsts) for x in firsts}

    # The known ratio of random dictatorship is 3 - 2/n.
    found = distortion.search(ELECTION, facilities=2, agents=7, against=dictator)
    assert found.ratio == Fraction(19, 7)
