"""Lower bounds at one alpha, or at each of a menu."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction

from .arithmetic import ONE, ZERO, Number, reaches, total
from .biases import check_biases
from .branches import check_branches
from .chances import cost_in_random_order
from .errors import expect, require
from .game import Game
from .limits import MAX_CAPACITY, MAX_DISTANCES, MAX_WORK
from .profiles import (
    Point,
    Profile,
    cost,
    index_of,
    read_names,
    read_points,
    read_report,
    read_space,
    table_of,
)
from .reading import Reader
from .rules import RANDOM_ORDER, may_return
from .shapes import Json, present_if
from .tables import all_tables, pareto_optimal_tables
from .thresholds import SharedPlacements, Threshold, hand_out
from .voting import first_places


class Checker(Game):
    """Checks witnesses against one claim."""

    def aim_at(self, reader: Reader, bounds: list[str]) -> None:
        """The first is the claim's bound, and any others are the candidates'."""
        self.reader = reader
        self.stated, *self.candidates = map(reader.bound, bounds)
        # With augmentation, a ratio below 1 counts as 1.
        is_void = (
            self.problem.augmentation > 1
            and self.stated is not None
            and self.stated <= ONE
        )
        self.bound = ZERO if is_void else self.stated

    def profile(self, witness: Json) -> Profile:
        listed, groups = witness["facilities"], witness["agents"]
        expect(len(listed) == self.size, "the number of facilities is not the claim's")
        names = read_names([facility["name"] for facility in listed])
        problem = self.problem
        for facility in listed:
            present_if(facility, capacity=not problem.is_election)
        capacities = [facility.get("capacity", 0) for facility in listed]
        expect(max(capacities) <= MAX_CAPACITY, "a capacity is too large")
        counts = [group["count"] for group in groups]
        require(counts and all(counts), "there is no group, or an empty one")
        agents, seats = sum(counts), [n * problem.augmentation for n in capacities]
        is_even = problem.is_election or agents + problem.spare_seats == sum(capacities)
        require(is_even, "agents and seats differ in number")
        is_small = problem.fills_every_seat or max(agents, sum(seats)) <= MAX_CAPACITY
        expect(is_small, "there are too many agents or seats")
        if problem.is_election:
            capacities = seats = [agents] * self.size
        reports = [
            read_report(group, self.setting, names, self.declared) for group in groups
        ]
        expect(len(set(reports)) == len(reports), "two groups have the same report")
        for facility in listed:
            present_if(facility, at=self.dist and self.line)
        present_if(witness, distances=self.dist and not self.line)
        space = None
        if self.dist:
            written = [x["at"] for x in listed] if self.line else witness["distances"]
            space = read_space(self.line, written, self.size, self.reader)
        return Profile(
            names,
            capacities,
            seats,
            problem.is_election,
            space,
            reports,
            counts,
            self.declared.read(self.size, self.reader),
        )

    def placement(
        self, placement: Json, profile: Profile, alpha: Number
    ) -> list[Point]:
        line, chooses = self.line, not self.dist
        present_if(
            placement,
            weight=self.lottery,
            positions=chooses and line,
            distances=chooses and not line,
        )
        layout = placement.get("positions" if line else "distances", [])
        space = profile.space or read_space(line, layout, self.size, self.reader)
        if "order" in self.setting:
            require(space.positions == sorted(space.positions), "the order is untrue")
        listed, points = placement["agents"], []
        shared = self.pareto_only and not any("assigned" in point for point in listed)
        distances = read_points(listed, profile, space, alpha, self.reader)
        for point in listed:
            group, count = point["group"], point["count"]
            expect(group < len(profile.counts), "a point's group does not exist")
            require(count > 0, "a count is 0")
            present_if(point, assigned=not self.random and not shared)
            to = next(distances)
            given = [which for which in ("assigned", "best") if which in point]
            goes_to = {which: index_of(point[which], profile.names) for which in given}
            points.append(Point(group, count, to, goes_to))
        table_of(points, "best", profile)
        return points

    def check(self, witness: Json, alpha: Number) -> Profile:
        present_if(witness, lottery=self.against == "given-lottery")
        profile, listed = self.profile(witness), witness["placements"]
        distances = sum(len(one["agents"]) + self.size for one in listed) * self.size
        expect(
            self.version == 1 or distances <= MAX_DISTANCES,
            "there are too many distances",
        )
        expect(self.everyone or len(listed) == 1, "this opponent takes one placement")
        if self.lottery:
            self.check_lottery(profile, listed, alpha)
        elif self.random:
            points = self.placement(listed[0], profile, alpha)
            self.check_ratio(self.expected_cost(witness, profile, points), points)
        else:
            self.check_answers(profile, listed, alpha)
        return profile

    def expected_cost(
        self, witness: Json, profile: Profile, points: list[Point]
    ) -> Number:
        if self.against == RANDOM_ORDER:
            return cost_in_random_order(profile, points)
        if "lottery" in witness:
            rows = self.read_lottery(witness["lottery"], profile)
        else:
            agents = sum(profile.counts)
            shares = [Number.of(Fraction(n, agents)) for n in first_places(profile)]
            rows = [shares] * len(profile.counts)
        return total(
            (point.count, chance * distance)
            for point in points
            for chance, distance in zip(rows[point.group], point.distances)
        )

    def read_lottery(self, texts: Json, profile: Profile) -> list[list[Number]]:
        shape = [self.size] * len(profile.counts)
        expect([len(row) for row in texts] == shape, "a chance is missing")
        rows = [[self.reader.plain(chance) for chance in row] for row in texts]
        for row in rows:
            is_whole = total((1, chance) for chance in row) == ONE
            require(is_whole and min(row) >= ZERO, "the chances are no lottery")
            require(row == rows[0] or not profile.is_election, "the rows differ")
        for seats, column in zip(profile.seats, zip(*rows)):
            load = total(zip(profile.counts, column))
            require(load <= Number.of(Fraction(seats)), "it overfills a facility")
        return rows

    def check_ratio(self, paid: Number, points: list[Point]) -> None:
        best = cost(points, "best", self.centrum)
        require(reaches(paid, best, self.bound), "a ratio is below the bound")
        if self.candidates:
            own = self.candidates[points[0].goes_to["assigned"]]
            require(reaches(paid, best, own), "a winner's ratio is below its bound")

    def check_answers(
        self, profile: Profile, listed: list[Json], alpha: Number
    ) -> None:
        beaten, shared = set(), SharedPlacements(self.size, self.centrum)
        for placement in listed:
            points = self.placement(placement, profile, alpha)
            if "assigned" not in points[0].goes_to:
                shared.add(points, self.bound)
                continue
            table = table_of(points, "assigned", profile)
            if self.rule is not None:
                require(
                    may_return(self.rule, profile, table), "the rule does not do so"
                )
            self.check_ratio(cost(points, "assigned", self.centrum), points)
            beaten.add(table)
        if self.against == "any" and not self.all_at_once:
            for table in (pareto_optimal_tables if self.pareto_only else all_tables)(
                profile
            ):
                answered = table in beaten or shared.answer(table)
                require(answered, "an assignment has no placement")

    def check_lottery(
        self, profile: Profile, listed: list[Json], alpha: Number
    ) -> None:
        fares, best, some_weight = (
            [[ZERO] * self.size for _ in profile.counts],
            ZERO,
            False,
        )
        for placement in listed:
            points = self.placement(placement, profile, alpha)
            weight = self.reader.plain(placement["weight"])
            require(weight >= ZERO, "a weight is negative")
            some_weight |= weight > ZERO
            for point in points:
                share = weight * Number.of(
                    Fraction(point.count, profile.counts[point.group])
                )
                fares[point.group] = [
                    (fare + share * distance).within_limits()
                    for fare, distance in zip(fares[point.group], point.distances)
                ]
            best = (best + weight * cost(points, "best", None)).within_limits()
        require(some_weight, "no weight is positive")
        if not self.pareto_only:
            for table in all_tables(profile):
                paid = total((count, fares[g][x]) for g, x, count in sorted(table))
                require(
                    reaches(paid, best, self.bound), "an assignment is below the bound"
                )
            return
        threshold, work = Threshold(fares, best, self.bound, sum(profile.counts)), 0
        for table in pareto_optimal_tables(profile):
            work += len(table) * threshold.slowdown
            expect(work <= MAX_WORK, "trying the tables takes too much work")
            trips = hand_out(table, tuple(profile.counts), self.size)
            require(threshold.is_met(trips, None), "an assignment is below the bound")

    def theorem(self, menu: list[Number], profile: Profile) -> str:
        opponent = self.opponent()
        if self.adaptive:
            opponent += (
                f" that picks alpha from {{{', '.join(map(str, menu))}}},"
                " without chance and before it sees approvals,"
            )
        setting = self.in_words(None if self.adaptive else menu[0])
        empty = f", {profile.capacities.count(0) or 'none'} of them empty"
        each = ", ".join(str(bound or "inf") for bound in self.candidates)
        return (
            f"{setting}, {opponent} has ratio at least {self.stated or 'inf'}"
            f" in {self.objective()}, with n = {sum(profile.counts)} {self.problem.agents}"
            f" and f = {self.size} {self.problem.facilities}"
            f"{'' if profile.is_election else empty}."
            + f" In the order listed, the winners have ratios at least {each}."
            * bool(each)
        )


def before_approvals(profile: Profile) -> object:
    rankings: Counter[object] = Counter()
    for report, count in zip(profile.reports, profile.counts):
        rankings[report.ranking, report.tiers] += count
    return profile.names, profile.capacities, profile.space, rankings


def verify_lower(certificate: Json) -> str:
    claim, witnesses = certificate["claim"], certificate["witnesses"]
    written = claim.get("menu", [claim.get("alpha", "1")])
    checker, reader = Checker(certificate), Reader()
    if "alpha" in claim:
        reader.alpha = reader.factor_of_approval(claim["alpha"])
    checker.aim_at(reader, [claim["bound"], *claim.get("candidates", [])])
    expect(len(witnesses) == len(written), "each alpha needs one witness")
    menu, profiles = [], []
    for alpha, witness in zip(written, witnesses):
        menu.append(checker.reader.factor_of_approval(alpha))
        profiles.append(checker.check(witness, menu[-1]))
        alike = before_approvals(profiles[0]) == before_approvals(profiles[-1])
        require(alike, "the witnesses differ before alpha")
    if "branches" in certificate:
        tree = certificate["branches"]
        check_branches(tree, profiles[0], menu[0], checker.stated, reader)
    if "biases" in certificate:
        own = checker.candidates or [checker.stated] * checker.size
        bounds = [[checker.stated, bound] for bound in own]
        check_biases(certificate["biases"], profiles[0], bounds, reader)
    return checker.theorem(menu, profiles[0])
