"""The ratios of primal-dual and local search, each by weak duality."""

from functools import cache

from coverspec.proofs_check.proofs.definitions.covers import (
    OPT,
    E,
    S,
    c,
    cost,
    covered,
    covers,
    m,
    set_system,
    within,
)
from coverspec.proofs_check.proofs.definitions.levels import L, asn, lev, level, n, ε
from coverspec.proofs_check.proofs.definitions.local_search import (
    all_assigned,
    holds_up_to,
    none_should_fall,
    none_should_rise,
    serves,
)
from coverspec.proofs_check.proofs.definitions.logarithms import H
from coverspec.proofs_check.proofs.definitions.prices import (
    dead_pay_little,
    dual,
    f,
    feasible,
    frequency,
    live_prices,
    paid,
    paid_for,
    μ,
)
from coverspec.proofs_check.proofs.definitions.sums import Power, Sum, count, larger, ones
from coverspec.proofs_check.proofs.definitions.transformation import (
    alpha,
    background,
    background_ratio,
)
from coverspec.proofs_check.proofs.definitions.updates import U
from coverspec.proofs_check.proofs.derivations.counting import count_grows, count_is_whole, regroup
from coverspec.proofs_check.proofs.derivations.covers import optimum
from coverspec.proofs_check.proofs.derivations.logarithms import power_is_large
from coverspec.proofs_check.proofs.derivations.prices import (
    harmonic_prices,
    prices_bound_optimum,
    up_to,
)
from coverspec.proofs_check.proofs.derivations.sums import one_term, swap, termwise
from coverspec.proofs_check.proofs.derivations.theorems import prove_theorem_1
from coverspec.proofs_check.proofs.kernel.rules import Theorem
from coverspec.proofs_check.proofs.kernel.terms import INT, Term
from coverspec.proofs_check.proofs.notation import (
    And,
    If,
    Implies,
    below,
    each,
    function,
    variables,
)
from coverspec.proofs_check.proofs.statements import backgrounds as claims
from coverspec.proofs_check.proofs.tactics import Assuming, algebra, at, conclusion, for_all, prove
from coverspec.spec.subject import Schedule

e, s, t = variables("e s t", INT)


@cache
def _counted_f_times() -> Theorem:
    """All the sets together are paid at most f times the prices."""
    y = dual(t)
    given = Assuming(set_system, feasible(t), each(E, lambda e: frequency(e) <= f))
    share = function(lambda s, e: If(S(s, e), y(e), 0))
    outlay = function(lambda e: Sum(m, function(lambda s: share(s, e))))
    holders = ones(function(lambda s: S(s, e)))
    one = given.also(below(e, E)).prove(
        outlay(e) <= f * y(e),
        termwise(m, lambda Σ: Σ(function(lambda s: share(s, e))) == y(e) * Σ(holders)),
        for_all(s, algebra(share(s, e) == y(e) * holders(s)), m),
        Assuming(y(e) >= 0, Sum(m, holders) <= f).algebra(y(e) * Sum(m, holders) <= f * y(e)),
        (feasible, frequency, count),
    )
    return given.prove(
        Sum(m, paid(t)) <= f * Sum(E, y),
        (for_all(e, one, E), termwise(E, lambda Σ: Σ(outlay) <= f * Σ(y))),
        termwise(m, lambda Σ: Σ(paid(t)) == Σ(function(lambda s: Sum(E, share(s))))),
        (at(swap(), w=share, n=E), paid, set_system),
    )


@cache
def prices_certify() -> Theorem:
    """The cover costs at most μ times the live prices, and those at most the optimum."""
    given = Assuming(set_system, ε > 0, feasible(t), paid_for(t))
    chosen = within(background(t), c)
    one = given.also(below(s, m)).prove(
        chosen(s) <= (1 + ε) * paid(t, s),
        (at(one_term(), a=within(S(s), dual(t)), n=E), paid, feasible, paid_for, set_system),
        Assuming(ε > 0, paid(t, s) >= 0).algebra((1 + ε) * paid(t, s) >= 0),
    )
    loads, spent = Sum(m, paid(t)), cost(background(t))
    terms = termwise(m, lambda Σ: Σ(chosen) <= (1 + ε) * Σ(paid(t)))
    bought = given.prove(spent <= (1 + ε) * loads, for_all(s, one, m), terms, cost)
    bounded = given.prove(
        live_prices(t) <= OPT(U(t)),
        at(prices_bound_optimum(), price=dual(t), live=U(t), load=1),
        (feasible, paid, live_prices),
    )
    facts = bought, _counted_f_times(), bounded
    goal = spent <= μ * OPT(U(t))
    known = Assuming(ε > 0, f >= 1, *map(conclusion, facts), dead_pay_little(t))
    return given.also(f >= 1, each(E, lambda e: frequency(e) <= f), dead_pay_little(t)).prove(
        goal, facts, known.algebra(goal, μ, dead_pay_little)
    )


@cache
def corollary_2(schedule: Schedule) -> Theorem:
    statement, best = claims.corollary_2(schedule), OPT(U(t))
    constants = Assuming(statement.given["ε"], statement.given["α"], f >= 1)
    explicit, headline = (2 + ε) * alpha, (2 + claims.SHRINK * ε) * f
    scaled = Implies(And(f >= 2, claims.SHRINK * ε <= 1), explicit <= headline)
    weaker = [
        algebra(Implies(And(low <= high, best >= 0), low * best <= high * best))
        for low, high in ((μ, alpha), (explicit, headline))
    ]
    return prove(
        statement.formula,
        [for_all(t, fact) for fact in (prices_certify(), at(optimum(), live=U(t)), *weaker)],
        constants.algebra(And(scaled, statement.claimed["α = O(f)"]), μ),
        (prove_theorem_1(schedule), background_ratio),
    )


β = 1 + ε
_searched = Assuming(*claims.LOCAL_SEARCH_RATIO.given.values())
# An element of level k pays β^(1−k).
_share = function(lambda s: β / Power(level(t, s), β))
_price = function(lambda e: If(U(t, e), _share(asn(t, e)), 0))


def _large(k: Term) -> Theorem:
    return at(power_is_large(), k=k, b=β)


@cache
def _levels_pay() -> Theorem:
    """No set should fall, so its elements pay for it."""
    earned = function(lambda s: _share(s) * count(E, serves(t, s)))
    power, served = Power(level(t, s), β), count(E, serves(t, s))
    enough = Implies(power * c(s) <= β * served, c(s) <= earned(s))
    one = _searched.also(below(s, m)).prove(
        within(background(t), c)(s) <= earned(s),
        Assuming(ε > 0, power >= 1, served >= 0).algebra(And(earned(s) >= 0, enough)),
        (_large(level(t, s)), at(count_is_whole(), A=serves(t, s)), none_should_fall, set_system),
    )
    return _searched.prove(
        cost(background(t)) <= Sum(E, _price),
        (for_all(s, one, m), termwise(m, lambda Σ: Σ(within(background(t), c)) <= Σ(earned))),
        at(regroup(), f=_share, g=asn(t), A=U(t), F=serves(t)),
        (all_assigned, serves, set_system, cost),
    )


@cache
def _levels_load() -> Theorem:
    """No set should rise, so its i-th element by level pays at most β³/i times its cost."""
    given, budget = _searched.also(below(s, m)), β**3 * c(s)
    members, rank = function(lambda e: And(U(t, e), S(s, e))), function(lambda e: lev(t, e))
    peers, k = up_to(members, rank, lev(t, e)), lev(t, e)
    power, higher = Power(k, β), Power(k + 2, β)
    two_more = prove(
        Implies(k >= 0, And(higher == Power(k + 1, β) * β, Power(k + 1, β) == power * β)), Power
    )
    few = And(count(E, peers) < higher * c(s), conclusion(two_more), _price(e) == β / power)
    modest = _price(e) * count(E, peers) <= budget
    one = given.also(below(e, E), members(e)).prove(
        And(below(k, L + 1), modest),
        (Assuming(ε > 0, power >= 1, few).algebra(modest), two_more, _large(k)),
        at(count_grows(), A=peers, Z=holds_up_to(t, s, k)),
        (none_should_rise, all_assigned, holds_up_to, lev),
        s=asn(t, e),
    )
    top = larger(0, L + 1)
    return given.prove(
        Sum(E, within(S(s), _price)) <= β**3 * H(n) * c(s),
        at(harmonic_prices(), A=members, rank=rank, price=_price, top=top, budget=budget),
        (for_all(e, one, E), at(count_grows(), A=members, Z=U(t)), set_system),
        termwise(E, lambda Σ: Σ(within(S(s), _price)) == Σ(within(members, _price))),
        Assuming(ε > 0, c(s) > 0).algebra(And(budget >= 0, budget * H(n) == β**3 * H(n) * c(s))),
    )


@cache
def local_search_ratio() -> Theorem:
    k = level(t, asn(t, e))
    sign = prove(
        Implies(ε > 0, _price(e) >= 0),
        (_large(k), Assuming(ε > 0, Power(k, β) >= 1).algebra(_price(e) >= 0)),
    )
    reached = _searched.also(below(e, E), U(t, e)).prove(
        covered(background(t), e), all_assigned, covered, s=asn(t, e)
    )
    return prove(
        claims.LOCAL_SEARCH_RATIO.formula,
        (_levels_pay(), for_all(s, _levels_load(), m), for_all(e, sign, E)),
        at(prices_bound_optimum(), price=_price, live=U(t), load=β**3 * H(n)),
        termwise(E, lambda Σ: Σ(_price) == Σ(within(U(t), _price))),
        (for_all(e, reached, E), covers),
    )
