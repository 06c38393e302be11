"""Writes service-desk.jsonl, a made-up stream: which teams must be on call for the open tickets?

A team has a cost, and a ticket can go to any of a few teams near its own region. The load rises
and falls over two days.

    python examples/make_service_desk.py > examples/service-desk.jsonl
"""

import json
import math
import random

TEAMS, UPDATES, PEAK = 300, 2000, 330


def main() -> None:
    rng = random.Random(2025)
    costs = {f"t{team}": rng.choice([2, 3, 3, 4]) for team in range(TEAMS)}
    print(json.dumps({"format": {"name": "coverspec-stream", "version": 1}, "costs": costs}))
    tickets: list[int] = []
    for step in range(UPDATES):
        load = PEAK * (0.6 - 0.4 * math.cos(4 * math.pi * step / UPDATES))
        if not tickets or rng.random() < (0.9 if len(tickets) < load else 0.1):
            region = rng.randrange(TEAMS)
            teams = [f"t{(region + k) % TEAMS}" for k in rng.sample(range(7), rng.randint(1, 4))]
            tickets.append(step)
            print(json.dumps({"op": "insert", "element": step, "sets": teams}))
        else:
            print(json.dumps({"op": "delete", "element": tickets.pop(rng.randrange(len(tickets)))}))


if __name__ == "__main__":
    main()
