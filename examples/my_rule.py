"""Agents pick their best free seat in turn, those who approve fewest first."""

import json
import sys
from typing import Any


def assign(profile: dict[str, Any]) -> list[str]:
    agents = profile["agents"]
    seats = {x["name"]: x["capacity"] for x in profile["facilities"]}
    assignment = [""] * len(agents)
    for i in sorted(range(len(agents)), key=lambda i: len(agents[i]["approves"])):
        assignment[i] = next(x for x in agents[i]["ranking"] if seats[x] > 0)
        seats[assignment[i]] -= 1
    return assignment


print(json.dumps({"protocol": 1}), flush=True)
for line in sys.stdin:
    profile = json.loads(line)
    print(json.dumps({"id": profile["id"], "assignment": assign(profile)}), flush=True)
