"""A subject as a program: coverspec fuzz --command "python3 examples/first_fit_program.py"

It leans each element on a set of the cover, and buys its cheapest set when there is none.
"""

import json
import sys
from fractions import Fraction

for line in sys.stdin:
    request = json.loads(line)
    if request["op"] == "init":
        # A new run begins: forget everything.
        costs = [Fraction(cost) for cost in request["costs"]]
        leans_on, load = {}, {}
        reply = {"claims": {"recourse": 1}}
    elif request["op"] == "insert":
        s = min(request["sets"], key=lambda s: (s not in load, costs[s]))
        leans_on[request["element"]] = s
        load[s] = load.get(s, 0) + 1
        reply = {"added": [s] if load[s] == 1 else [], "removed": []}
    else:
        s = leans_on.pop(request["element"])
        load[s] -= 1
        reply = {"added": [], "removed": [] if load[s] else [s]}
        if not load[s]:
            del load[s]
    print(json.dumps(reply), flush=True)
