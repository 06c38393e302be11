"""A failure cites the paper only where the bound is the paper's."""

import pytest

from coverspec import (
    Checked,
    Claims,
    Greedy,
    Instance,
    LowRecourse,
    RuleViolation,
    Transformation,
)
from coverspec.spec.bounds.guarantees import greedy_ratio

INSTANCE = Instance([1000, 1], 2)


class Dear:
    """Takes the dear set."""

    def __init__(self, instance, **claims):
        self.claims, self.work = Claims(**claims), 0

    def insert(self, element, sets):
        self.work += 5
        return [0], []


def spoiled(algorithm, reply):
    """It keeps its hooks, and gives this reply."""

    def build(instance):
        subject = algorithm(instance)
        insert = subject.insert
        subject.insert = lambda *update: insert(*update) and reply
        return subject

    return build


def section_3(instance):
    return Transformation(instance, Greedy(instance))


def citations(factory, **bounds):
    with pytest.raises(RuleViolation) as failure:
        Checked(factory, INSTANCE, **bounds).insert(0, [0, 1])
    return [line.partition(" fails")[0] for line in str(failure.value).splitlines()]


@pytest.mark.parametrize("field", ["ratio", "recourse", "mean_recourse", "work"])
def test_a_subjects_own_claim_is_its_own(field):
    rule = field.replace("_", "-")
    assert citations(lambda i: Dear(i, **{field: 0})) == [f"{rule} (the subject's own claim)"]


@pytest.mark.parametrize("field", ["ratio", "recourse", "mean_recourse"])
def test_a_bound_that_was_given_is_not_the_papers_even_for_its_algorithm(field):
    cited = citations(LowRecourse, **{f"max_{field}": 0.5})
    assert cited == [f"{field.replace('_', '-')} (the bound given)"]


@pytest.mark.parametrize(
    ("algorithm", "ratio", "cover"),
    [
        (Greedy, "Theorem 16", "the problem's definition"),
        (section_3, "Claim 10(1)", "Observation 9"),
        (LowRecourse, "Corollary 27", "Observation 19"),
    ],
)
def test_a_bound_of_the_paper_cites_its_own_statement(algorithm, ratio, cover):
    assert f"ratio ({ratio})" in citations(spoiled(algorithm, ([0], [])))
    assert f"cover ({cover})" in citations(spoiled(algorithm, ([], [])))


def test_a_claim_that_is_tighter_than_the_papers_is_not_the_papers():
    class Boastful(Greedy):
        def __init__(self, instance):
            super().__init__(instance)
            self.claims = Claims(ratio=greedy_ratio(instance.epsilon, instance.n) / 100)

    assert citations(Boastful) == ["ratio (the subject's own claim)"]


def test_a_backgrounds_ratio_is_its_own_claim_or_the_transformations():
    claimed = citations(lambda i: Transformation(i, Dear(i, ratio=2)))
    trusted = citations(lambda i: Transformation(i, Dear(i), background_ratio=2))
    assert claimed[0] == "ratio (the subject's own claim)"
    assert trusted[0] == "ratio (the ratio that the transformation relies on)"
