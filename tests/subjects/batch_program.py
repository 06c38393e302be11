"""A batch program as strict as one that sizes its arrays by the header. Its mode is a fault."""

import json
import sys
import time

mode, path = sys.argv[1:3]
with open(path) as file:
    (_, *header), *lines = (line.split() for line in file)
k, n, m, f = map(int, header)
updates = [list(map(int, line)) for line in lines]
inserted = [update for update in updates if update[0] == 0]
assert [update[1] for update in inserted] == list(range(len(inserted)))
assert (k, f) == (len(updates), max(len(update) - 2 for update in inserted))
assert all(1 <= s <= m for update in inserted for s in update[2:])

out = open(sys.argv[3], "w") if mode == "file" else sys.stdout  # noqa: SIM115
records, leans_on, cover, most = [], {}, set(), 0
for step, (deleting, element, *sets) in enumerate(updates):
    before = set(cover)
    if deleting:
        s = leans_on.pop(element)
        if s not in leans_on.values() or mode in ("forgetful", "sparse-forgetful"):
            cover.discard(s)
    else:
        leans_on[element] = min(sets, key=lambda s: s not in cover)
        cover.add(leans_on[element])
    most = max(most, len(leans_on))
    if mode == "crash" and deleting:
        sys.exit("last words")
    listed = [] if mode.startswith("sparse") and step % 3 else cover
    change = {"added": sorted(cover - before), "removed": sorted(before - cover)}
    figures = [0, len(cover ^ before) + 2 * (mode == "liar"), len(cover), *listed]
    records.append(json.dumps(change) if mode == "own" else " ".join(map(str, figures)))
assert most == n

if mode == "own":
    header = {"format": {"name": "coverspec-log", "version": 1}, **json.loads(sys.argv[3])}
    records = [json.dumps(header), *records, json.dumps({"end": k})]
elif mode == "short":
    records.pop()
elif mode == "garbled":
    records[-1] = "1 2 three"
print("\n".join(records), file=out, flush=True)
while mode == "flood":
    print("0 0 0")
if mode == "hang":
    time.sleep(600)
sys.exit(3 if mode == "unhappy" else 0)
