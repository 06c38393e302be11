"""Each insertion, deletion and reset of the greedy algorithm keeps the invariants.

The induction carries one more, which §2.2.1 states in passing: an element is in a highest set.
"""

from functools import cache

from coverspec.proofs_check.proofs.definitions.covers import E, S, aspect_ratio, c, m, set_system
from coverspec.proofs_check.proofs.definitions.dynamic_greedy import (
    CLAUSES,
    PRIMED,
    STATE,
    at_most_n_live,
    enough_levels,
    greedy_resets,
    greedy_run,
    greedy_updates,
    pick,
    reach,
    starts,
    state,
    t,
    triggered,
)
from coverspec.proofs_check.proofs.definitions.levels import (
    L,
    N,
    active,
    cov,
    dead_are_passive,
    h,
    invariant_1,
    invariant_2,
    keeps_invariants,
    lev,
    n,
    passive,
    strict_invariant_3,
    top_is_far,
    well_formed,
    ε,
)
from coverspec.proofs_check.proofs.definitions.sums import Power, count
from coverspec.proofs_check.proofs.definitions.updates import T, U, element, is_update, updates
from coverspec.proofs_check.proofs.derivations.finite import (
    as_many,
    fewer,
    peak,
    peak_beats,
    sign,
    strictly_fewer,
)
from coverspec.proofs_check.proofs.derivations.levels import highest_level, strict_implies_relaxed
from coverspec.proofs_check.proofs.derivations.logarithms import power_grows, power_is_large
from coverspec.proofs_check.proofs.kernel.rules import Theorem
from coverspec.proofs_check.proofs.kernel.terms import INT, REAL, Term, substitute
from coverspec.proofs_check.proofs.notation import (
    And,
    If,
    Implies,
    Not,
    below,
    define,
    each,
    function,
    variables,
)
from coverspec.proofs_check.proofs.statements.dynamic_greedy import KEEPS_INVARIANTS, SETTING
from coverspec.proofs_check.proofs.tactics import Assuming, algebra, at, for_all, prove

e, j, r, s = variables("e j r s", INT)
β = 1 + ε
old, new, k = state(t, PRIMED), state(t), reach(t)


def primed(formula: Term) -> Term:
    """The same of the state before the reset."""
    return substitute(formula, dict(zip(STATE, PRIMED, strict=True)))


def _no_higher(t: Term, s: Term) -> Term:
    now = state(t)
    under = each(E, lambda e: Implies(And(now.known(e), S(s, e)), now.level(s) <= now.lev(e)))
    return Implies(now.cover(s), And(now.level(s) >= 0, under))


def _placed_above(e: Term) -> Term:
    home = old.asn(e)
    in_cover = Implies(old.lev(e) > k, And(below(home, m), old.cover(home), S(home, e)))
    placed = And(in_cover, old.lev(e) <= old.plev(e), old.plev(e) <= L)
    return If(old.known(e), placed, Not(U(t, e)))


highest = define("highest", lambda t: each(m, lambda s: _no_higher(t, s)))
_CARRIED = dead_are_passive, invariant_1, invariant_2, highest
basics = And(set_system, aspect_ratio, SETTING["ε"], enough_levels)


def sound(time: Term) -> Term:
    """All but Invariant 3, which an update may break and its reset restores."""
    return And(well_formed(time), *(part(time) for part in _CARRIED))


# What a reset needs. An element that it frees need have no set, as at the start.
_placed = each(E, _placed_above)
ready = And(_placed, *(primed(part(t)) for part in _CARRIED))
_basic = Assuming(basics)


@cache
def level_range() -> Theorem:
    """0 ≤ h < L."""
    gap = Power(L - h, β)
    far = Assuming(SETTING["ε"], ε**10 * gap >= 1).algebra(gap > 1)
    return _basic.prove(And(h >= 0, h < L), far, enough_levels, top_is_far, Power)


@cache
def room() -> Theorem:
    """β^j·cost(s) is positive, grows with j, and begins at no more than 1."""
    low, high = Power(j, β), Power(r, β)
    products = Assuming(c(s) > 0, low >= 1).algebra(
        And(
            low * c(s) > 0,
            Implies(low == 1, low * c(s) == c(s)),
            Implies(low <= high, low * c(s) <= high * c(s)),
        )
    )
    claim = And(
        low * c(s) > 0,
        Implies(j == 0, low * c(s) <= 1),
        Implies(And(j >= 0, j <= r), low * c(s) <= high * c(s)),
    )
    powers = at(power_is_large(), b=β, k=j), at(power_grows(), b=β, k=r)
    return _basic.also(below(s, m)).prove(claim, products, powers, set_system, Power)


@cache
def starts_ready() -> Theorem:
    given, bare = _basic.also(starts(t)), CLAUSES["starts_bare"]
    sparse = given.also(below(s, m)).prove(
        count(E, primed(N(t, s, j))) < Power(j + 1, β) * c(s),
        (sign(primed(N(t, s, j))), at(room(), j=j + 1), bare, N, active, lev),
    )
    every = for_all(s, for_all(j, sparse, L + 1), m)
    return given.prove(
        And(ready, triggered(t)), every, level_range(), bare, _CARRIED, lev, triggered(t)
    )


@cache
def update_keeps() -> Theorem:
    """No element becomes active, and a set that stays in the cover loses none."""
    given = _basic.also(sound(t), is_update(t), greedy_updates(t))
    after = state(t + 1, PRIMED)
    home = after.asn(element(t))
    how = greedy_updates, CLAUSES.values(), is_update, well_formed, lev
    its, low, high = after.asn(e), after.lev(e), after.plev(e)
    in_place = And(
        And(below(its, m), after.cover(its), S(its, e), low >= 0, low <= high, high <= L),
        Implies(new.known(e), low == new.lev(e)),
        Implies(low < high, And(U(t + 1, e), new.known(e), high == new.plev(e))),
    )
    placed = given.also(below(e, E)).prove(
        If(after.known(e), in_place, Not(U(t + 1, e))),
        (how, dead_are_passive, invariant_2, highest, level_range()),
        s=[home, new.asn(e)],
    )
    each_placed = for_all(e, placed, E)
    sparse = given.also(below(s, m), below(j, L + 1)).prove(
        count(E, primed(N(t + 1, s, j))) < Power(j + 1, β) * c(s),
        (fewer(primed(N(t + 1, s, j)), N(t, s, j)), each_placed, invariant_1, N, active, lev),
        k=j,
    )
    members, in_cover = primed(cov(t + 1, s)), given.also(below(s, m), after.cover(s))
    earned = in_cover.prove(
        And(Power(after.level(s), β) * c(s) <= count(E, members), after.level(s) <= h),
        (fewer(cov(t, s), members), sign(members), at(room(), j=after.level(s))),
        (how, cov, invariant_2, level_range()),
        e=element(t),
    )
    top = in_cover.prove(primed(_no_higher(t + 1, s)), how, highest, each_placed, s=home)
    return given.prove(
        primed(sound(t + 1)),
        (each_placed, for_all(s, for_all(j, sparse, L + 1), m)),
        (for_all(s, earned, m), for_all(s, top, m), well_formed, _CARRIED, lev),
    )


def freed(e: Term) -> Term:
    return And(U(t, e), old.lev(e) <= k)


def taken(s: Term) -> Term:
    return function(lambda e: And(freed(e), new.asn(e) == s))


def uncovered(r: Term, s: Term) -> Term:
    """The freed elements of r that are uncovered at the turn of s."""
    return function(lambda e: And(freed(e), S(r, e), pick(t, new.asn(e)) >= pick(t, s)))


def picked(s: Term) -> Term:
    return count(E, taken(s)) > 0


_resetting = _basic.also(ready, triggered(t), greedy_resets(t))
_ELEMENTS = greedy_resets, CLAUSES["frees_elements"]
_SETS = greedy_resets, CLAUSES["replaces_sets"], CLAUSES["grades_picks"]


@cache
def _moves() -> Theorem:
    """A freed element lands in a pick, at a level of at most k + 1. Any other keeps its level."""
    home = new.asn(e)
    lands = And(picked(home), new.lev(e) >= 0, new.lev(e) <= k + 1, new.plev(e) >= k + 1)
    keeps = And(old.lev(e) > k, new.lev(e) == old.lev(e), home == old.asn(e))
    placed = And(
        And(old.known(e), below(home, m), new.cover(home), S(home, e)),
        If(freed(e), lands, And(keeps, new.plev(e) == old.plev(e))),
        And(new.lev(e) >= 0, new.lev(e) <= new.plev(e), new.plev(e) <= L),
        new.plev(e) == If(old.plev(e) <= k + 1, k + 1, old.plev(e)),
    )
    gone = And(Not(U(t, e)), Implies(old.known(e), old.plev(e) == old.lev(e)))
    one = _resetting.also(below(e, E)).prove(
        If(new.known(e), placed, And(gone, Implies(old.known(e), old.lev(e) <= k))),
        (_ELEMENTS, _SETS, sign(taken(home)), triggered(t), dead_are_passive, lev),
        s=home,
    )
    return for_all(e, one, E)


@cache
def _pick_bounds_rivals() -> Theorem:
    """At the turn of a pick s of level at most j ≤ k, no set r deserves a level above j."""
    own, rival = count(E, taken(s)), count(E, uncovered(r, s))
    limit = Power(j + 1, β)
    scaled = Assuming(c(s) > 0, c(r) > 0, c(s) * rival <= c(r) * own, own < limit * c(s)).algebra(
        rival < limit * c(r)
    )
    return _resetting.also(below(s, m), below(r, m), picked(s), new.level(s) <= j, j <= k).prove(
        rival < limit * c(r),
        (scaled, at(room(), j=new.level(s) + 1, r=j + 1), set_system),
        (greedy_resets, CLAUSES["picks_densest"], CLAUSES["grades_picks"]),
        s=r,
    )


@cache
def _reset_keeps_1() -> Theorem:
    """Up to k, look at the first pick to take an active element of r. Above k, none is new."""
    given = _resetting.also(below(r, m), below(j, L + 1))
    members, earliness = N(t, r, j), function(lambda e: -pick(t, new.asn(e)), result=REAL)
    first = peak(E, members, earliness)
    claim = count(E, members) < Power(j + 1, β) * c(r)
    low = given.also(j <= k).prove(
        claim,
        for_all(e, peak_beats(E, members, earliness, e), E),
        (at(_pick_bounds_rivals(), s=new.asn(first)), fewer(members, uncovered(r, new.asn(first)))),
        (sign(members), at(room(), s=r, j=j + 1), _moves(), N, active, lev, set_system),
        e=first,
    )
    high = given.also(j > k).prove(
        claim, fewer(members, primed(members)), _moves(), invariant_1, N, active, lev, k=j, s=r
    )
    both = for_all(r, for_all(j, given.prove(claim, low, high), L + 1), m)
    return _resetting.prove(invariant_1(t), both, invariant_1)


@cache
def _reset_keeps_2() -> Theorem:
    given = _resetting.also(count(E, U(t)) <= n, below(s, m), new.cover(s))
    stays = And(old.cover(s), old.level(s) > k)
    claim = And(Power(new.level(s), β) * c(s) <= count(E, cov(t, s)), new.level(s) <= h)
    kept = given.also(stays).prove(
        claim, fewer(primed(cov(t, s)), cov(t, s)), _moves(), _SETS, invariant_2, cov
    )
    fresh = given.also(Not(stays)).prove(
        claim,
        (as_many(taken(s), cov(t, s)), fewer(taken(s), U(t)), highest_level()),
        (_moves(), _SETS, cov, enough_levels),
    )
    one = given.prove(claim, kept, fresh)
    return _resetting.also(count(E, U(t)) <= n).prove(
        invariant_2(t), for_all(s, one, m), invariant_2
    )


@cache
def _reset_keeps_3() -> Theorem:
    """Up to k no element is passive. Above k the active are the same, and no more are passive."""
    few, many = passive(t, j), active(t, j)
    were_few = function(lambda e: And(old.known(e), old.plev(e) <= j))
    were_many = function(lambda e: And(old.known(e), old.lev(e) <= j, j < old.plev(e)))
    given, allowed = _resetting.also(below(j, L)), 2 * ε * count(E, many)
    low = given.also(j <= k).prove(
        count(E, few) <= allowed,
        (sign(few), sign(many), _moves(), passive),
        algebra(Implies(And(ε > 0, count(E, many) >= 0), allowed >= 0)),
    )
    high = given.also(j > k).prove(
        count(E, few) <= allowed,
        (fewer(few, were_few), as_many(many, were_many), _moves()),
        (triggered(t), passive, active, lev),
    )
    every = for_all(j, low, L), for_all(j, high, L)
    return _resetting.prove(strict_invariant_3(t), every, strict_invariant_3)


@cache
def _reset_keeps_highest() -> Theorem:
    """A pick takes all that it holds and is uncovered, and earlier picks are no lower."""
    home = new.asn(e)
    both = _resetting.also(below(s, m), picked(s), below(e, E), freed(e), S(s, e))
    earlier = both.also(pick(t, home) <= pick(t, s)).prove(
        new.level(s) <= new.lev(e),
        at(_pick_bounds_rivals(), s=home, r=s, j=new.level(s) - 1),
        (fewer(taken(s), uncovered(s, home)), _moves(), _SETS),
    )
    own, held = count(E, taken(s)), count(E, uncovered(s, s))
    no_later = both.prove(
        pick(t, home) <= pick(t, s),
        algebra(Implies(And(c(s) > 0, c(s) * held <= c(s) * own), held <= own)),
        (strictly_fewer(taken(s), uncovered(s, s), e), _moves()),
        (greedy_resets, CLAUSES["picks_densest"], set_system),
        r=s,
    )
    one = _resetting.also(below(s, m), below(e, E), new.cover(s), new.known(e), S(s, e)).prove(
        new.level(s) <= new.lev(e), earlier, no_later, _moves(), _SETS, highest
    )
    every = for_all(s, for_all(e, one, E), m)
    return _resetting.prove(highest(t), every, highest, _SETS)


@cache
def reset_keeps() -> Theorem:
    placed = _resetting.prove(
        And(well_formed(t), dead_are_passive(t)), _moves(), well_formed, dead_are_passive, lev
    )
    parts = _reset_keeps_1(), _reset_keeps_2(), _reset_keeps_3(), _reset_keeps_highest()
    return _resetting.also(count(E, U(t)) <= n).prove(
        And(sound(t), strict_invariant_3(t)), placed, parts
    )


@cache
def update_readies() -> Theorem:
    """The state after an update is ready for its reset."""
    enough = prove(Implies(primed(sound(t)), ready), well_formed, lev)
    return _basic.also(sound(t), is_update(t), greedy_updates(t)).prove(
        substitute(ready, {t: t + 1}), update_keeps(), at(enough, t=t + 1)
    )


@cache
def always_sound() -> Theorem:
    return Assuming(*KEEPS_INVARIANTS.given.values(), t <= T).induction(
        t,
        And(sound(t), strict_invariant_3(t)),
        (starts_ready(), reset_keeps(), update_readies(), at(reset_keeps(), t=t + 1)),
        (greedy_run, updates, at_most_n_live),
        t=[0, t, t + 1],
    )


@cache
def greedy_keeps_invariants() -> Theorem:
    one = Assuming(*KEEPS_INVARIANTS.given.values(), below(t, T + 1)).prove(
        And(keeps_invariants(t), strict_invariant_3(t)),
        (always_sound(), strict_implies_relaxed(), keeps_invariants, at_most_n_live),
    )
    return prove(KEEPS_INVARIANTS.formula, for_all(t, one))
