"""§2.2.3: from the invariants to Lemma 6."""

from functools import cache

from coverspec.proofs_check.proofs.definitions.covers import (
    OPT,
    C,
    E,
    S,
    aspect_ratio,
    c,
    cost,
    covered,
    covers,
    m,
    set_system,
    subset,
    within,
)
from coverspec.proofs_check.proofs.definitions.levels import (
    B,
    K,
    L,
    N,
    active,
    asn,
    cov,
    dead_are_passive,
    h,
    invariant_1,
    invariant_2,
    invariant_3,
    kept_naively,
    known,
    lev,
    level,
    n,
    naive,
    passive,
    plev,
    strict_invariant_3,
    top_is_far,
    weight,
    weighted,
    well_formed,
    y,
    ε,
    κ,
    ρ,
)
from coverspec.proofs_check.proofs.definitions.logarithms import ln, logarithm
from coverspec.proofs_check.proofs.definitions.sums import SET_OPERATIONS, Power, Sum, count, only
from coverspec.proofs_check.proofs.definitions.updates import T, U, inserted, is_update, updates
from coverspec.proofs_check.proofs.derivations.counting import (
    count_grows,
    count_is_whole,
    falls,
    regroup,
    telescoping,
    weighted_counts,
)
from coverspec.proofs_check.proofs.derivations.covers import (
    cost_is_not_negative,
    cost_of_one,
    cost_of_parts,
    cost_of_subset,
)
from coverspec.proofs_check.proofs.derivations.logarithms import (
    between_powers,
    floor_log,
    ln_from_below,
    ln_grows,
    ln_of_one,
    power_grows,
    power_is_large,
    power_of_sum,
)
from coverspec.proofs_check.proofs.derivations.prices import prices_bound_optimum, prices_survive
from coverspec.proofs_check.proofs.derivations.sums import termwise
from coverspec.proofs_check.proofs.derivations.updates import drift, few_leave, one_more_update
from coverspec.proofs_check.proofs.kernel.rules import Theorem
from coverspec.proofs_check.proofs.kernel.terms import INT, REAL, Term, term, variable
from coverspec.proofs_check.proofs.notation import (
    SET,
    And,
    If,
    Implies,
    Or,
    below,
    each,
    function,
    variables,
)
from coverspec.proofs_check.proofs.statement import Statement
from coverspec.proofs_check.proofs.statements import levels as claims
from coverspec.proofs_check.proofs.statements.levels import (
    above_top,
    at_level,
    gone,
    j,
    k,
    naive_factor,
    paid,
    s,
    still_paid,
    t,
    u,
    δ,
)
from coverspec.proofs_check.proofs.tactics import Assuming, algebra, at, for_all, prove

e, v = variables("e v", INT)
β = 1 + ε
positive = Assuming(ε > 0)
small = Assuming(ε > 0, 2 * ε <= 1)
drop = function(lambda k: weight(k) - weight(k + 1))


def given(statement: Statement) -> Assuming:
    return Assuming(*statement.given.values())


@cache
def weight_range() -> Theorem:
    """0 < β^−k ≤ 1."""
    claim = And(weight(k) > 0, weight(k) <= 1, weight(k) * Power(k, β) == 1)
    return positive.algebra(claim, at(power_is_large(), b=β), weight)


@cache
def weight_falls() -> Theorem:
    return positive.also(j >= 0, j <= k).prove(
        weight(k) <= weight(j),
        positive.algebra(
            Implies(Power(j, β) < Power(k, β), weight(k) <= weight(j)),
            (weight_range(), at(weight_range(), k=j)),
        ),
        at(power_grows(), b=β),
    )


@cache
def drop_of_level() -> Theorem:
    """β^−k − β^−(k+1) = ε·β^−(k+1)."""
    claim = And(drop(k) > 0, drop(k) * Power(k + 1, β) == ε)
    return positive.also(k >= 0).algebra(claim, weight_range(), at(weight_range(), k=k + 1), Power)


@cache
def by_elements() -> Theorem:
    """If e is in F(k) for low(e) ≤ k < high(e), it adds β^−low − β^−high to weighted(F)."""
    A, F = variable("A", SET), variable("F", (INT, SET))
    low, high = variables("low high", (INT, INT))
    ranges = Assuming(
        each(E, lambda e: Implies(A(e), And(low(e) >= 0, low(e) <= high(e), high(e) <= L))),
        each(L, lambda k: each(E, lambda e: F(k, e) == And(A(e), low(e) <= k, k < high(e)))),
    )
    shares = function(lambda e, k: If(F(k, e), drop(k), 0))
    own = function(lambda e: If(A(e), weight(low(e)) - weight(high(e)), 0))
    one = ranges.prove(
        Implies(below(e, E), Sum(L, shares(e)) == own(e)),
        termwise(L, lambda Σ: Σ(shares(e)) == Σ(falls(weight, low(e), high(e)))),
        termwise(L, lambda Σ: Σ(shares(e)) == 0),
        at(telescoping(), f=weight, low=low(e), high=high(e), k=L),
    )
    return ranges.prove(
        weighted(F) == Sum(E, own),
        (for_all(e, one, E), at(weighted_counts(), f=drop, k=L), weighted),
        termwise(E, lambda Σ: Σ(function(lambda e: Sum(L, shares(e)))) == Σ(own)),
        prove(Implies(L < 0, weighted(F) == 0), weighted, Sum),
        termwise(E, lambda Σ: Σ(own) == 0),
    )


@cache
def active_or_passive() -> Theorem:
    return prove(claims.ACTIVE_OR_PASSIVE.formula, well_formed, active, passive)


@cache
def highest_level() -> Theorem:
    earned, most = Power(level(t, s), β), Power(h, β)
    bounds = And(c(s) > 0, C >= 1, C * c(s) >= 1, earned * c(s) <= n, C * n <= most, earned >= 1)
    return prove(
        claims.HIGHEST_LEVEL.formula,
        algebra(Implies(bounds, earned <= most)),
        (at(power_grows(), b=β, j=h, k=level(t, s)), at(power_is_large(), b=β, k=level(t, s))),
        (set_system, aspect_ratio),
    )


@cache
def strict_implies_relaxed() -> Theorem:
    few, many = (function(lambda k, F=F: drop(k) * count(E, F(t, k))) for F in (passive, active))
    strict = count(E, passive(t, k)) <= 2 * ε * count(E, active(t, k))
    one = positive.also(k >= 0, strict).algebra(few(k) <= 2 * ε * many(k), drop_of_level())
    return prove(
        claims.STRICT_IMPLIES_RELAXED.formula,
        (for_all(k, one, L), termwise(L, lambda Σ: Σ(few) <= 2 * ε * Σ(many))),
        (strict_invariant_3, invariant_3, weighted),
    )


@cache
def equation_2() -> Theorem:
    rest = function(lambda e: If(known(t, e), weight(plev(t, e)) - weight(L), 0))
    price = function(lambda e: If(known(t, e), weight(lev(t, e)) - weight(plev(t, e)), 0))
    of_active = Assuming(well_formed(t)).prove(
        weighted(active(t)) == paid,
        at(by_elements(), F=active(t), A=known(t), low=lev(t), high=plev(t)),
        termwise(E, lambda Σ: Σ(price) == Σ(y(t))),
        (well_formed, active, y),
    )
    of_passive = Assuming(well_formed(t)).prove(
        weighted(passive(t)) == Sum(E, rest),
        at(by_elements(), F=passive(t), A=known(t), low=plev(t), high=function(lambda e: L)),
        (well_formed, passive),
    )
    return prove(
        claims.EQUATION_2.formula,
        (of_active, of_passive, invariant_3, y),
        termwise(E, lambda Σ: Σ(above_top) == Σ(y(t)) + Σ(rest)),
        algebra((1 + 2 * ε) * paid == paid + 2 * ε * paid),
    )


@cache
def top_is_light() -> Theorem:
    """β^−L ≤ ε^10·β^−k, for a level k of at most h."""
    share = variable("share", REAL)
    signs = weight_range(), at(weight_range(), k=h), at(weight_range(), k=L)
    scaled = positive.also(
        share * Power(L - h, β) >= 1,
        Power(L, β) == Power(h, β) * Power(L - h, β),
        weight(h) <= weight(k),
    ).algebra(weight(L) <= share * weight(k), signs, at(power_is_large(), b=β, k=h))
    return positive.also(top_is_far, k >= 0, k <= h).prove(
        weight(L) <= ε**10 * weight(k),
        (at(scaled, share=ε**10), at(power_of_sum(), b=β, j=h, k=L - h), top_is_far),
        at(weight_falls(), j=k, k=h),
    )


@cache
def equation_3() -> Theorem:
    of_set = function(lambda s: weight(level(t, s)))
    earned = function(lambda s: of_set(s) * count(E, cov(t, s)))
    members = count(E, cov(t, s))
    one_set = positive.also(members >= 0).algebra(
        And(earned(s) >= 0, Implies(Power(level(t, s), β) * c(s) <= members, c(s) <= earned(s))),
        at(weight_range(), k=level(t, s)),
    )
    by_levels = given(claims.EQUATION_3).prove(
        cost(B(t)) <= Sum(E, at_level),
        (for_all(s, one_set, m), for_all(s, at(count_is_whole(), A=cov(t, s)), m)),
        termwise(m, lambda Σ: Σ(within(B(t), c)) <= Σ(earned)),
        at(regroup(), f=of_set, g=asn(t), A=known(t), F=cov(t)),
        termwise(
            E, lambda Σ: Σ(function(lambda e: If(known(t, e), of_set(asn(t, e)), 0))) == Σ(at_level)
        ),
        (cost, invariant_2, well_formed, set_system, cov, lev),
    )
    share = variable("share", REAL)
    one_element = given(claims.EQUATION_3).prove(
        Implies(below(e, E), (1 - ε**10) * at_level(e) <= above_top(e)),
        algebra(
            Implies(
                Implies(known(t, e), weight(L) <= ε**10 * weight(lev(t, e))),
                (1 - ε**10) * at_level(e) <= above_top(e),
            )
        ),
        (at(top_is_light(), k=lev(t, e)), well_formed, invariant_2, lev),
        s=asn(t, e),
    )
    summed = termwise(E, lambda Σ: share * Σ(at_level) <= Σ(above_top))
    levels, rest = Sum(E, at_level), Sum(E, above_top)
    return prove(
        claims.EQUATION_3.formula,
        (by_levels, for_all(e, one_element, E), at(summed, share=1 - ε**10)),
        small.algebra(Implies((1 - ε**10) * levels <= rest, levels <= rest / (1 - ε**10))),
    )


@cache
def kappa_range() -> Theorem:
    return small.algebra(claims.EQUATION_4.claimed["κ"], κ)


@cache
def equation_4() -> Theorem:
    rest = Sum(E, above_top)
    scaled = small.algebra(Implies(rest <= (1 + 2 * ε) * paid, rest / (1 - ε**10) <= κ * paid), κ)
    return prove(claims.EQUATION_4.formula, equation_2(), equation_3(), scaled, kappa_range())


@cache
def price_range() -> Theorem:
    """0 ≤ y ≤ 1, and y is 0 but for the live elements."""
    claim = And(y(t, e) >= 0, y(t, e) <= 1, Implies(dead_are_passive(t), Or(U(t, e), y(t, e) == 0)))
    one = positive.also(well_formed(t), below(e, E)).prove(
        claim,
        (at(weight_range(), k=lev(t, e)), at(weight_range(), k=plev(t, e))),
        (at(weight_falls(), j=lev(t, e), k=plev(t, e)), y, well_formed, dead_are_passive),
    )
    return for_all(e, one, E)


@cache
def equation_6() -> Theorem:
    lost = given(claims.EQUATION_6).prove(
        paid <= still_paid + gone,
        (at(prices_survive(), price=y(t), before=U(t), live=U(u)), price_range(), few_leave()),
    )
    scaled = Implies(And(κ >= 1, paid <= still_paid + gone), κ * paid <= κ * still_paid + κ * gone)
    return prove(claims.EQUATION_6.formula, equation_4(), lost, algebra(scaled))


@cache
def levels_cover() -> Theorem:
    placed = Assuming(well_formed(t), below(e, E), U(t, e))
    one = placed.prove(covered(B(t), e), well_formed, covered, s=asn(t, e))
    return prove(Implies(well_formed(t), covers(B(t), U(t))), for_all(e, one, E), covers)


@cache
def naive_cover() -> Theorem:
    """K stays a cover, and gains at most 1 for each insertion."""
    naively = Assuming(set_system, updates, well_formed(t), kept_naively(t, u), t >= 0, u <= T)

    def good(time: Term) -> Term:
        return And(covers(K(time), U(time)), cost(K(time)) <= cost(B(t)) + inserted(t, time))

    first = naively.prove(
        good(t),
        (at(cost_of_subset(), A=K(t), Z=B(t)), levels_cover()),
        (subset, kept_naively, covers, covered),
    )
    step = naively.also(t <= v, v < u, good(v)).prove(
        good(v + 1),
        at(cost_of_parts(), A=K(v + 1), P=K(v), Q=only(naive(v))),
        (at(cost_of_subset(), A=K(v + 1), Z=K(v)), at(cost_of_one(), s=naive(v))),
        (kept_naively, updates, is_update, covers, covered, subset, SET_OPERATIONS),
        at(one_more_update(), t=v),
        s=naive(v),
        t=v,
    )
    return at(naively.induction(v, Implies(And(t <= v, v <= u), good(v)), first, step), v=u)


def _kept(bound: Term) -> Theorem:
    """From cost(B) ≤ bound + κ·deletions to the cost of the naively kept cover."""
    start = cost(B(t))
    return Assuming(
        And(κ >= 1, δ >= 0, κ * δ < 1, u - t <= δ * start, start >= 0, gone >= 0),
        And(cost(K(u)) <= start + (u - t - gone), gone <= u - t),
        start <= bound + κ * gone,
    ).algebra(cost(K(u)) <= naive_factor * bound)


@cache
def equation_5() -> Theorem:
    factor = claims.EQUATION_5.claimed["1 + O(δ)"]
    return prove(
        claims.EQUATION_5.formula,
        (equation_6(), naive_cover(), drift(), kappa_range(), at(cost_is_not_negative(), A=B(t))),
        _kept(κ * still_paid),
        algebra(naive_factor * κ * still_paid == naive_factor * (κ * still_paid)),
        algebra(Implies(And(κ >= 1, δ >= 0), factor)),
    )


@cache
def equation_7() -> Theorem:
    inside = function(lambda e: And(known(t, e), S(s, e)))
    own = function(lambda e: If(inside(e), weight(lev(t, e)) - weight(plev(t, e)), 0))
    return prove(
        claims.EQUATION_7.formula,
        at(by_elements(), F=N(t, s), A=inside, low=lev(t), high=plev(t)),
        termwise(E, lambda Σ: Σ(own) == Σ(within(S(s), y(t)))),
        (well_formed, N, active, y),
    )


@cache
def equation_8() -> Theorem:
    """Levels below `first` add nothing, those below `end` ε·cost each, and the rest one cost."""
    sparse = given(claims.EQUATION_8)
    first, span = floor_log(1 / c(s), β), floor_log(term(n, REAL), β) + 1
    end = first + 1 + span
    size, room = count(E, N(t, s, k)), Power(k + 1, β) * c(s)
    share = function(lambda k: drop(k) * count(E, N(t, s, k)))
    steps = function(lambda k: 0 - k, result=REAL)
    middle, tail = falls(steps, first, end), falls(weight, end, If(end <= L, L, end))

    costs = sparse.prove(And(c(s) > 0, c(s) <= 1, E >= 0), set_system)
    bounds = sparse.prove(
        And(first >= 0, span >= 1, Power(first, β) * c(s) <= 1, n * weight(end) < c(s)),
        (costs, at(between_powers(), b=β, x=1 / c(s)), at(between_powers(), b=β, x=n)),
        (at(power_of_sum(), b=β, j=first + 1, k=span), at(weight_range(), k=end)),
        algebra(
            Implies(
                And(c(s) > 0, c(s) <= 1),
                And(
                    1 / c(s) >= 1, Implies(Power(first, β) <= 1 / c(s), Power(first, β) * c(s) <= 1)
                ),
            )
        ),
        algebra(
            Implies(
                And(
                    And(c(s) > 0, 1 / c(s) < Power(first + 1, β), n >= 1, n < Power(span, β)),
                    Power(end, β) == Power(first + 1, β) * Power(span, β),
                    weight(end) * Power(end, β) == 1,
                ),
                n * weight(end) < c(s),
            )
        ),
    )
    cases = sparse.also(below(k, L)).prove(
        And(size >= 0, size <= n, size < room, Implies(k < first, size == 0)),
        (
            bounds,
            costs,
            at(count_is_whole(), A=N(t, s, k)),
            at(count_grows(), A=N(t, s, k), Z=U(t)),
        ),
        (at(power_grows(), b=β, j=k + 1, k=first), invariant_1, dead_are_passive, N, active),
        algebra(
            Implies(And(c(s) > 0, Power(k + 1, β) < Power(first, β)), room < Power(first, β) * c(s))
        ),
    )
    terms = positive.also(k >= 0, size >= 0, size <= n, size < room).algebra(
        And(share(k) <= ε * c(s), share(k) <= n * drop(k), Implies(size == 0, share(k) == 0)),
        drop_of_level(),
    )
    one = sparse.prove(
        Implies(below(k, L), share(k) <= ε * c(s) * middle(k) + n * tail(k)),
        (cases, terms, bounds),
        algebra(ε * c(s) * middle(k) == If(And(first <= k, k < end), ε * c(s), 0)),
        algebra(n * tail(k) == If(And(end <= k, k < If(end <= L, L, end)), n * drop(k), 0)),
    )
    few, light = Sum(L, middle), Sum(L, tail)
    quotient = ln(n) / ln(β)
    sums = sparse.prove(
        And(few <= quotient + 2, light <= weight(end)),
        at(telescoping(), f=steps, low=first, high=end, k=L),
        at(telescoping(), f=weight, low=end, high=If(end <= L, L, end), k=L),
        (bounds, at(weight_range(), k=L), at(weight_range(), k=end)),
        prove(Implies(L < 0, And(few == 0, light == 0)), Sum),
    )
    total = positive.also(
        c(s) > 0, n >= 1, few <= quotient + 2, light <= weight(end), n * weight(end) < c(s)
    ).algebra(ε * c(s) * few + n * light < ρ * c(s), ρ)
    return prove(
        claims.EQUATION_8.formula,
        (for_all(k, one, L), sums, total, bounds, costs, weighted),
        termwise(L, lambda Σ: Σ(share) <= ε * c(s) * Σ(middle) + n * Σ(tail)),
    )


@cache
def rho_range() -> Theorem:
    """0 ≤ ρ ≤ (1+ε/2) ln n + 1 + 2ε."""
    claim = And(ln(n) >= 0, ρ >= 0, claims.EQUATION_9.claimed["ρ"])
    return positive.also(logarithm, n >= 1).prove(
        claim,
        positive.also(ln(n) >= 0, ln(β) >= 2 * (β - 1) / (β + 1)).algebra(claim, ρ),
        (at(ln_from_below(), x=β), at(ln_grows(), a=1, b=n), ln_of_one()),
    )


@cache
def _later_optimum() -> Theorem:
    """What is left of the prices at time u is at most ρ·OPT."""
    sparse = given(claims.EQUATION_9)
    load = sparse.prove(
        Implies(below(s, m), Sum(E, within(S(s), y(t))) <= ρ * c(s)), equation_7(), equation_8()
    )
    return sparse.prove(
        still_paid <= ρ * OPT(U(u)),
        (
            at(prices_bound_optimum(), price=y(t), live=U(u), load=ρ),
            for_all(s, load, m),
            price_range(),
        ),
    )


@cache
def equation_9() -> Theorem:
    large = claims.EQUATION_9.claimed["for large n"]
    return prove(
        claims.EQUATION_9.formula,
        (at(_later_optimum(), u=t), price_range(), rho_range()),
        termwise(E, lambda Σ: Σ(y(t)) == Σ(within(U(t), y(t)))),
        small.also(claims.EQUATION_9.claimed["ρ"]).algebra(large),
    )


@cache
def robustness() -> Theorem:
    best = OPT(U(u))
    scaled = algebra(Implies(And(κ >= 1, still_paid <= ρ * best), κ * still_paid <= κ * ρ * best))
    return prove(claims.ROBUSTNESS.formula, equation_6(), _later_optimum(), kappa_range(), scaled)


@cache
def lambda_in_logarithms() -> Theorem:
    ranges = claims.EQUATION_4.claimed["κ"], ρ >= 0, claims.EQUATION_9.claimed["ρ"]
    return positive.also(*ranges).algebra(claims.LEMMA_6.claimed["for large n"])


@cache
def lemma_6() -> Theorem:
    best = OPT(U(u))
    return prove(
        claims.LEMMA_6.formula,
        (robustness(), naive_cover(), drift(), kappa_range(), at(cost_is_not_negative(), A=B(t))),
        (_kept(κ * ρ * best), rho_range(), lambda_in_logarithms()),
        algebra(naive_factor * κ * ρ * best == naive_factor * (κ * ρ * best)),
    )
