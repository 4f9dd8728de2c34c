import builtins
import itertools
import math
import random
import subprocess
import sys
from fractions import Fraction

import distortion
import pytest
from distortion import CostRule, CountRule, RuleError
from pref_voting import voting_methods as methods
from pref_voting.profiles import Profile

ELECTION = {"metric": "general", "info": "ord", "problem": "winner"}
PAIR = {"info": "ord", "facilities": 2}


def in_turn(order):
    def rule(profile):
        free, seats = {x.name: x.capacity for x in profile.facilities}, {}
        for group in order(profile.groups):
            left, seats[group] = group.count, {}
            for x in dict.fromkeys([*group.ranking, *sorted(group.approves), *free]):
                seats[group][x] = taken = min(left, free[x])
                left, free[x] = left - taken, free[x] - taken
        return seats

    return rule


def margin(profile, x, y):
    return sum(
        g.count if g.ranking.index(x) < g.ranking.index(y) else -g.count
        for g in profile.groups
    )


def mix(profile):
    names = [x.name for x in profile.facilities]
    firsts = {
        x: sum(g.count for g in profile.groups if g.ranking[0] == x) for x in names
    }
    scores = {
        x: firsts[x]
        + Fraction(1, 2) * min(margin(profile, x, y) for y in names if y != x)
        for x in names
    }
    return [x for x in names if scores[x] == max(scores.values())]


def most_approved(profile):
    return max(
        profile.facilities,
        key=lambda x: sum(g.count for g in profile.groups if x.name in g.approves),
    )


@pytest.mark.parametrize(
    ("function", "setting"),
    [
        (in_turn(list), {"metric": "general", "info": "ord", "facilities": 3}),
        (
            in_turn(reversed),
            {"info": "order+ord+app", "alpha": "1+sqrt(2)", "facilities": 3},
        ),
        (in_turn(list), {"info": "top:1+app", "alpha": 2, "facilities": 2}),
        (
            in_turn(reversed),
            {"metric": "general", "info": "ord+app", "alpha": "3/2", "facilities": 2},
        ),
        (mix, ELECTION | {"facilities": 3}),
        (
            most_approved,
            {"problem": "winner", "info": "app", "alpha": 2, "facilities": 2},
        ),
    ],
)
def test_no_search_with_the_function_itself_exceeds_the_proved_bound(
    function, setting, second_checker
):
    found = distortion.search(setting, agents="all", against=CountRule(function))
    assert (
        found.tight
        and second_checker(found.certificate)
        and second_checker(found.proof)
    )
    few = distortion.search(
        setting,
        agents=3,
        min_capacity=None if "problem" in setting else 0,
        against=CountRule(function),
    )
    counts = [group["count"] for group in found.witness["agents"]]
    is_small = all(isinstance(count, int) for count in counts) and sum(counts) <= 3
    assert few.ratio == found.ratio if is_small else few.ratio <= found.ratio
    refuted = distortion.prove(
        setting, against=CountRule(function), bound=found.ratio - Fraction(1, 10**6)
    )
    assert refuted.counterexample.certified


def test_a_count_rule_has_the_reference_value_of_its_built_in_twin():
    def dowdall(profile):
        points = {
            x.name: sum(g.count / (g.ranking.index(x.name) + 1) for g in profile.groups)
            for x in profile.facilities
        }
        return [x for x in points if points[x] == max(points.values())]

    def exact_dowdall(profile):
        points = {
            x.name: sum(
                g.count * Fraction(1, g.ranking.index(x.name) + 1)
                for g in profile.groups
            )
            for x in profile.facilities
        }
        return [x for x in points if points[x] == max(points.values())]

    by_price = CostRule(lambda agent, x: Fraction(-1, agent.ranking.index(x) + 1))
    for rule in (CountRule(exact_dowdall), by_price):
        assert distortion.search(
            ELECTION, facilities=4, agents="all", against=rule
        ).ratio == Fraction(59, 13)
    with pytest.raises(RuleError, match="divides a count"):
        distortion.search(
            ELECTION, facilities=4, agents="all", against=CountRule(dowdall)
        )


def caught(count):
    try:
        return count * count
    except RuleError:
        return count


@pytest.mark.parametrize("agents", ["all", 2])
@pytest.mark.parametrize(
    "use",
    [
        lambda count: count * count,
        lambda count: count // 2,
        lambda count: range(count),
        lambda count: count > 5,
        lambda count: count + 1,
        lambda count: count * 0.5,
        lambda count: [0] * count,
        lambda count: math.sqrt(count),
        lambda count: {count},
        lambda count: max(count, 1),
        caught,
    ],
)
def test_what_is_not_linear_is_refused_at_its_line(use, agents):
    def rule(profile):
        use(profile.groups[0].count)
        return "A"

    plain = builtins.min
    with pytest.raises(RuleError, match=r"test_every_n.py, line \d+: .*count"):
        distortion.search(
            ELECTION, facilities=2, agents=agents, against=CountRule(rule)
        )
    assert builtins.min is plain


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (
            lambda p: {g: {g.ranking[0]: g.count} for g in p.groups},
            "one seat within the capacities",
        ),
        (
            lambda p: {g: {"A": g.count * Fraction(1, 2)} for g in p.groups},
            "a fraction of a count",
        ),
        (lambda p: {g: {"A": 1} for g in p.groups}, "the fixed number 1"),
        (
            lambda p: {g: {"Z": g.count} for g in p.groups},
            "in place of one of the names",
        ),
        (lambda p: ["A"], "return a dict"),
        (
            lambda p: (
                in_turn(list if isinstance(p.groups[0].count, int) else reversed)(p)
                if p.groups[0].count < p.facilities[1].capacity
                else {}
            ),
            "one seat|on plain numbers",
        ),
    ],
)
def test_an_answer_that_is_no_assignment_gets_no_number(function, cause):
    with pytest.raises(distortion.Error, match=cause):
        distortion.search(PAIR, agents="all", against=CountRule(function))


def test_a_function_must_do_the_same_on_plain_numbers():
    rule = CountRule(lambda p: "A" if isinstance(p.groups[0].count, int) else "B")
    with pytest.raises(RuleError, match="on plain numbers"):
        distortion.search(ELECTION, facilities=2, agents="all", against=rule)
    with pytest.raises(distortion.InputError, match="CostRule or a CountRule"):
        distortion.search(PAIR, agents="all", against=lambda profile: [])


def test_both_kinds_are_saved_and_have_curves(tmp_path, second_checker):
    setting = {"info": "ord+app", "facilities": 2}
    devoted_first = CountRule(
        in_turn(lambda groups: sorted(groups, key=lambda g: len(g.approves)))
    )
    by_price = CostRule(
        lambda agent, x: agent.ranking.index(x) * (3 - len(agent.approves))
    )
    for rule in (devoted_first, by_price):
        curve = distortion.curve(setting, agents=3, against=rule)
        assert second_checker(curve.certificate)
        rule.save(tmp_path / "rule.json", setting, alpha=3)
        flags = [
            "--info",
            "ord+app",
            "--alpha",
            "3",
            "--facilities",
            "2",
            "--against",
            f"table:{tmp_path / 'rule.json'}",
        ]
        proved = subprocess.run(
            [sys.executable, "-m", "distortion", "prove", *flags],
            capture_output=True,
            text=True,
            check=True,
        )
        assert (
            f"at most {distortion.prove(setting, alpha=3, against=rule).bound} "
            in proved.stdout
        )
    # The second is TwoPriorityMatch, so this is Theorem 4.1.
    assert curve.best_ratio == distortion.Number("2*sqrt(2)-1")


def test_a_cost_rule_is_the_same_as_a_table_and_as_a_function():
    root = distortion.Number("sqrt(2)")
    rule = CostRule(
        lambda agent, x: [0, 1, root][agent.ranking.index(x)] * (2 if x == "A" else 1)
    )
    family = {"metric": "general", "info": "ord", "facilities": 3, "agents": 3}
    assert (
        distortion.search(family, against=rule).ratio
        == distortion.search(family, against=lambda p: rule(p)).ratio
    )
    profile = {
        "info": "tiers",
        "facilities": [{"name": x, "capacity": 1} for x in "xy"],
        "agents": [{"count": 2, "ranking": "x"}],
    }
    assert (
        distortion.attack(
            profile, against=CostRule(lambda agent, x: int(x in agent.tiers[0]))
        ).ratio
        == 3
    )


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("instant-runoff", methods.instant_runoff_put),
        ("minimax", methods.minimax),
        ("schulze", methods.beat_path),
        ("ranked-pairs", methods.ranked_pairs),
        (
            "scores:1,1/2,1/3,1/4",
            lambda p: methods.scoring_rule(p, score=lambda _, rank: Fraction(1, rank)),
        ),
    ],
)
def test_the_voting_rules_elect_whom_pref_voting_does(name, method):
    draw, orders = random.Random(1), list(itertools.permutations(range(4)))
    for _ in range(40):
        rankings, counts = draw.sample(orders, 4), draw.choices(range(1, 5), k=4)
        winners = method(Profile(rankings, rcounts=counts))
        agents = [
            {"count": n, "ranking": [str(x) for x in own]}
            for n, own in zip(counts, rankings)
        ]
        election = ELECTION | {
            "facilities": [{"name": str(x)} for x in range(4)],
            "agents": agents,
        }
        ratios = distortion.attack(election).candidates
        assert distortion.attack(election, against=name).ratio == max(
            ratios[str(x)] for x in winners
        )
        for x in range(4):
            certificate = distortion.attack(election, winner=str(x)).certificate
            certificate["format"], certificate["claim"]["against"] = (
                "distortion-certificate-5",
                name,
            )
            assert distortion.verify(certificate).valid == (x in winners), (
                rankings,
                counts,
                x,
            )
