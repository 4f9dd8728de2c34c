"""Prints the profile of a town in which everyone walks along a grid of streets.

Usage: python3 reports.py SCHOOLS.csv HOMES.csv ALPHA
"""

import csv
import json
import sys
from fractions import Fraction

Row = dict[str, str]


def rows(path: str) -> list[Row]:
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def distance(a: Row, b: Row) -> Fraction:
    east, north = (
        abs(Fraction(a[way]) - Fraction(b[way])) for way in ("east", "north")
    )
    return east + north


schools, homes, alpha = rows(sys.argv[1]), rows(sys.argv[2]), Fraction(sys.argv[3])
agents = []
for home in homes:
    reach = alpha * min(distance(home, x) for x in schools)
    approves = [x["name"] for x in schools if distance(home, x) <= reach]
    agents.append({"count": int(home["pupils"]), "approves": approves})
profile = {
    "metric": "general",
    "info": ["dist", "app"],
    "alpha": str(alpha),
    "facilities": [
        {"name": x["name"], "capacity": int(x["capacity"])} for x in schools
    ],
    "distances": [[str(distance(x, y)) for y in schools] for x in schools],
    "agents": agents,
}
print(json.dumps(profile))
