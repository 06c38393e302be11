import re
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from coverspec.proofs_check.audit.record import ClaimResult, Standing
from coverspec.reports.claim_graph import NODE_HEIGHT, NODE_WIDTH, lay_out


@settings(max_examples=40)
@given(st.lists(st.sets(st.integers(0, 12), max_size=3), max_size=50))
def test_boxes_never_overlap_and_stand_above_what_they_rest_on(wishes):
    needs = [tuple(f"c{j}" for j in wish if j < i) for i, wish in enumerate(wishes)]
    claims = [ClaimResult(f"c{i}", "", "", "", Standing.PROVED, on) for i, on in enumerate(needs)]
    graph = lay_out(claims)
    assert len(graph.nodes) == len(claims) and len(graph.edges) == sum(map(len, needs))
    assert all(above.y + NODE_HEIGHT < below.y for above, below, *_ in graph.edges)
    for one, other in combinations(graph.nodes, 2):
        assert abs(one.x - other.x) > NODE_WIDTH or abs(one.y - other.y) > NODE_HEIGHT
    passes = [m for edge in graph.edges for m in re.findall(r"(\d+) (\d+)V", edge.route)]
    for node in graph.nodes:
        assert all(abs(int(x) - node.x) > NODE_WIDTH / 2 for x, y in passes if int(y) == node.y)
        assert NODE_WIDTH / 2 <= node.x <= graph.width - NODE_WIDTH / 2
        assert 0 <= node.y <= graph.height - NODE_HEIGHT


def test_only_an_edge_beside_a_longer_path_is_implied():
    needs = {"a": ("b", "d"), "b": ("c",), "c": ("d",), "d": ()}
    graph = lay_out([ClaimResult(c, "", "", "", Standing.PROVED, on) for c, on in needs.items()])
    assert [(a.claim.id, b.claim.id) for a, b, implied, _ in graph.edges if implied] == [("a", "d")]
