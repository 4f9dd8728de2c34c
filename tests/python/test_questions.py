import distortion
from distortion import CostRule, CountRule

# These reveal what approvals do.
ASKED = {
    "info": "order+ord",
    "questions": {"second": "d2 <= alpha*d1", "third": "d3 <= alpha*d1"},
    "alpha": 3,
    "facilities": 3,
}
TWO = {"info": "ord", "questions": {"mild": "d2 <= 3*d1"}, "facilities": 2}


def test_a_cost_rule_sees_the_answers():
    def price(agent, facility):
        prices = [(0, 2, 5), (0, 1, 4), (0, 1, 2)][len(agent.yes)]
        return prices[agent.ranking.index(facility)]

    found = distortion.search(**ASKED, agents="all", against=CostRule(price))
    assert (found.ratio, found.tight) == (2, True)
    assert found.json["results"][0]["rule_name"] == "price"


def test_a_count_rule_sees_the_answers():
    def keen_first(profile):
        free = {x.name: x.capacity for x in profile.facilities}
        seats = {group: {} for group in profile.groups}
        for place in range(2):
            for group in sorted(profile.groups, key=lambda g: "mild" in g.yes):
                x, left = group.ranking[place], group.count - sum(seats[group].values())
                seats[group][x] = min(left, free[x])
                free[x] -= seats[group][x]
        return seats

    # This is two-priority-match, whose ratio is the larger of 1+2/α and (3α-1)/(α+1).
    found = distortion.search(**TWO, agents="all", against=CountRule(keen_first))
    assert (found.ratio, found.tight) == (2, True)


def test_a_function_sees_the_questions_and_the_answers():
    seen = set()

    def as_listed(profile):
        assert profile.questions == ("mild",)
        seen.update(frozenset(agent.yes) for agent in profile.agents)
        return [x.name for x in profile.facilities for _ in range(x.capacity)]

    distortion.search(**TWO, agents=2, against=as_listed, assume=["d2 <= 9*d1"])
    assert seen == {frozenset(), frozenset({"mild"})}
