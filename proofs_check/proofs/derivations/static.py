"""§2.1 and §3.1: Observation 5 by dual fitting, and the two lower bounds."""

from functools import cache

from coverspec.proofs_check.proofs.definitions.covers import (
    OPT,
    E,
    S,
    best,
    c,
    cost,
    covered,
    covers,
    m,
    set_system,
    size,
    subset,
    within,
)
from coverspec.proofs_check.proofs.definitions.greedy import (
    X,
    before,
    cheapest,
    first,
    greedy,
    new,
    q,
    turn,
    waiting,
)
from coverspec.proofs_check.proofs.definitions.logarithms import H, ln, logarithm
from coverspec.proofs_check.proofs.definitions.sums import (
    SET_OPERATIONS,
    Sum,
    count,
    minus,
    ones,
    only,
)
from coverspec.proofs_check.proofs.definitions.updates import T, U, element, is_update, updates
from coverspec.proofs_check.proofs.derivations.counting import (
    count_grows,
    count_of_all,
    count_of_member,
    regroup,
)
from coverspec.proofs_check.proofs.derivations.covers import (
    cost_of_one,
    cost_of_parts,
    cost_of_subset,
    optimum,
    optimum_by_count,
    sizes,
)
from coverspec.proofs_check.proofs.derivations.logarithms import harmonic_by_ln, harmonic_gap
from coverspec.proofs_check.proofs.derivations.prices import (
    harmonic_prices,
    prices_bound_optimum,
    prices_survive,
    up_to,
)
from coverspec.proofs_check.proofs.derivations.sums import one_spike, spike, termwise
from coverspec.proofs_check.proofs.kernel.rules import Theorem
from coverspec.proofs_check.proofs.kernel.terms import INT, Term, term, variable
from coverspec.proofs_check.proofs.notation import (
    And,
    If,
    Implies,
    Not,
    Or,
    below,
    each,
    function,
    variables,
)
from coverspec.proofs_check.proofs.statements import static as claims
from coverspec.proofs_check.proofs.statements.covers import live, y
from coverspec.proofs_check.proofs.statements.static import (
    Y,
    Z,
    d,
    everything,
    f,
    h,
    n,
    owner,
    unit_price,
    α,
    δ,
)
from coverspec.proofs_check.proofs.tactics import Assuming, algebra, at, for_all, induction, prove

e, i, j, k, r, s = variables("e i j k r s", INT)
run = Assuming(set_system, greedy)


@cache
def price_range() -> Theorem:
    """0 ≤ q ≤ 1, and q is 0 outside the universe."""
    shared = count(E, new(first(e)))
    price = c(first(e)) / shared
    one = run.also(below(e, E)).prove(
        And(q(e) >= 0, q(e) <= 1, Or(before(e), q(e) == 0)),
        algebra(
            Implies(
                And(c(first(e)) > 0, c(first(e)) <= 1, shared >= 1), And(price >= 0, price <= 1)
            )
        ),
        (at(count_of_member(), A=new(first(e))), q, new, greedy, set_system),
        s=first(e),
    )
    return for_all(e, one, E)


@cache
def prices_pay() -> Theorem:
    """The prices sum to the cover's cost."""
    price = function(lambda s: c(s) / count(E, new(s)))
    paid = function(lambda s: price(s) * count(E, new(s)))
    one = run.also(below(s, m)).prove(
        paid(s) == within(X, c)(s),
        algebra(paid(s) == If(count(E, new(s)) == 0, 0, c(s))),
        termwise(E, lambda Σ: Σ(ones(new(s))) == 0),
        (greedy, new, count),
    )
    return run.prove(
        Sum(E, q) == cost(X),
        (for_all(s, one, m), termwise(m, lambda Σ: Σ(paid) == Σ(within(X, c)))),
        at(regroup(), f=price, g=first, A=before, F=new),
        termwise(E, lambda Σ: Σ(q) == Σ(function(lambda e: If(before(e), price(first(e)), 0)))),
        (greedy, set_system, new, q, cost),
    )


@cache
def equation_1() -> Theorem:
    return prove(
        claims.EQUATION_1.formula,
        (prices_pay(), price_range(), at(prices_survive(), price=q)),
        algebra((1 - δ) * cost(X) == cost(X) - δ * cost(X)),
    )


@cache
def set_load() -> Theorem:
    """The elements of set r pay at most H(d)·c(r): the later one is covered, the lower its rank."""
    members = function(lambda e: And(before(e), S(r, e)))
    given = run.also(below(r, m), count(E, members) <= d)
    rank = function(lambda e: m - 1 - turn(first(e)))
    peers, rivals = up_to(members, rank, rank(e)), waiting(r, turn(first(e)))
    shared, paid = count(E, new(first(e))), c(first(e))
    cheap = paid * count(E, rivals) <= c(r) * shared
    modest = q(e) * count(E, peers) <= c(r)
    one = given.also(below(e, E), members(e)).prove(
        And(below(rank(e), m), modest),
        Assuming(
            shared > 0, paid > 0, q(e) == paid / shared, count(E, peers) <= count(E, rivals), cheap
        ).algebra(modest),
        (at(count_grows(), A=peers, Z=rivals), greedy, cheapest, waiting, q, set_system),
        s=first(e),
    )
    return given.prove(
        Sum(E, within(S(r), q)) <= H(d) * c(r),
        at(harmonic_prices(), A=members, rank=rank, price=q, top=m, budget=c(r), n=d),
        termwise(E, lambda Σ: Σ(within(S(r), q)) == Σ(within(members, q))),
        (for_all(e, one, E), price_range(), set_system, algebra(c(r) * H(d) == H(d) * c(r))),
        s=r,
    )


@cache
def observation_5() -> Theorem:
    ratio, in_logarithms = claims.OBSERVATION_5.claimed.values()
    return prove(
        claims.OBSERVATION_5.formula,
        (
            equation_1(),
            price_range(),
            for_all(r, set_load(), m),
            at(prices_bound_optimum(), price=q, load=H(d)),
        ),
        algebra(Implies(And(δ < 1, (1 - δ) * cost(X) <= H(d) * OPT(live)), ratio)),
        algebra(
            Implies(And(δ >= 0, H(d) >= 0, Implies(logarithm, H(d) <= 1 + ln(d))), in_logarithms)
        ),
        (at(harmonic_by_ln(), k=d), at(harmonic_gap(), j=0, k=d), prove(H(0) == 0, H, Sum)),
    )


@cache
def primal_dual_is_fragile() -> Theorem:
    given = Assuming(*claims.PRIMAL_DUAL_IS_FRAGILE.given.values())
    tight = given.prove(
        Implies(below(s, m), Sum(E, within(S(s), unit_price)) == c(s)),
        termwise(E, lambda Σ: Σ(within(S(s), unit_price)) == Σ(spike(owner(s), 1))),
        at(one_spike(), n=E, j=owner(s), x=1),
    )
    total, first_set = cost(everything), only(term(0))
    return prove(
        claims.PRIMAL_DUAL_IS_FRAGILE.formula,
        (for_all(s, tight, m), termwise(m, lambda Σ: Σ(within(everything, c)) == Σ(unit_price))),
        at(count_of_all(), k=m),
        algebra(
            Implies(
                And(n >= 1, f >= 1), And(n * f >= 1, Implies(total == n * f, n - 1 < total / f))
            )
        ),
        (at(optimum(), live=only(owner(0)), A=first_set), at(cost_of_one(), s=0)),
        (cost, covers, covered, SET_OPERATIONS),
        s=0,
    )


@cache
def _all_are_tight() -> Theorem:
    """A set is paid its one element's price. One set of that element is tight, so all are."""
    given = Assuming(*claims.EVERY_TIGHT_SET_COSTS_F.given.values())
    own = given.also(below(s, m)).prove(
        Sum(E, within(S(s), y)) == y(owner(s)),
        termwise(E, lambda Σ: Σ(within(S(s), y)) == Σ(spike(owner(s), y(owner(s))))),
        at(one_spike(), n=E, j=owner(s), x=y(owner(s))),
    )
    taken = given.also(below(s, m)).prove(Y(0, s), for_all(s, own, m), e=owner(s))
    terms = termwise(m, lambda Σ: Σ(ones(Y(0))) == Σ(unit_price))
    facts = for_all(s, taken, m), terms, at(count_of_all(), k=m), size, count, set_system
    return given.prove(size(Y(0)) == m, facts)


@cache
def _one_is_left() -> Theorem:
    """After k deletions, n − k elements are live."""
    given = Assuming(*claims.EVERY_TIGHT_SET_COSTS_F.given.values())
    fewer = termwise(E, lambda Σ: Σ(ones(U(k + 1))) == Σ(ones(U(k))) - Σ(spike(element(k), 1)))
    left = given.induction(
        k,
        Implies(k <= T, count(E, U(k)) == n - k),
        (fewer, at(one_spike(), n=E, j=element(k), x=1), updates, is_update, count),
        (termwise(E, lambda Σ: Σ(ones(U(0))) == Σ(unit_price)), at(count_of_all(), k=E)),
        t=k,
    )
    return given.prove(count(E, U(T)) == 1, at(left, k=T))


@cache
def every_tight_set_costs_f() -> Theorem:
    """The cover goes from nf sets to at most α, since the last optimum is at most 1."""
    removed = function(lambda t: size(minus(Y(t), Y(t + 1))))
    parts = Y(k), Y(k + 1), minus(Y(k), Y(k + 1))
    shrinks = sizes(Assuming(), lambda n: n(parts[0]) <= n(parts[1]) + n(parts[2]))
    every = induction(k, size(Y(0)) <= size(Y(k)) + Sum(k, removed), shrinks, Sum)
    last = OPT(U(T))
    return prove(
        claims.EVERY_TIGHT_SET_COSTS_F.formula,
        (at(every, k=T), _all_are_tight(), _one_is_left()),
        (at(optimum_by_count(), live=U(T)), at(optimum(), live=U(T))),
        (termwise(m, lambda Σ: Σ(ones(Y(T))) == Σ(within(Y(T), c))), size, count, cost),
        Assuming(n >= 1, f >= 1, n - 1 == T, last >= 0, last <= 1, 2 * α <= n * f).algebra(
            And(f * T == n * f - f, 2 * (α * last) <= n * f)
        ),
        t=T,
    )


@cache
def frequency_one() -> Theorem:
    return prove(
        claims.FREQUENCY_ONE.formula,
        (optimum(), at(cost_of_subset(), A=claims.needed(live), Z=best(live))),
        (covers, covered, subset, SET_OPERATIONS, set_system),
    )


@cache
def union_doubles() -> Theorem:
    return prove(
        claims.UNION_DOUBLES.formula,
        (at(cost_of_parts(), P=X, Q=Z), covers, covered, subset),
        algebra(2 * α * OPT(live) == 2 * (α * OPT(live))),
    )


@cache
def bipartite_peak() -> Theorem:
    """The cover before the first loss of a left vertex has every vertex."""
    given = Assuming(*claims.BIPARTITE_PEAK.given.values())
    (peak,) = claims.BIPARTITE_PEAK.claimed.values()

    def whole_left(time: Term) -> Term:
        return each(h, lambda i: Y(time, i))

    v = variable("v", INT)
    full = given.also(below(k, T), whole_left(k), below(i, h), Not(Y(k + 1, i))).prove(
        Implies(below(v, 2 * h), Y(k, v)), t=[k, k + 1], i=v, j=v - h, v=i
    )
    step = given.also(below(k, T), whole_left(k)).prove(
        Implies(below(i, h), Or(Y(k + 1, i), peak)), for_all(v, full, 2 * h), t=k
    )
    every = given.induction(k, Implies(k <= T, Or(whole_left(k), peak)), for_all(i, step, h))
    return prove(claims.BIPARTITE_PEAK.formula, at(every, k=T))
