"""Everything that the proofs take for granted. The output lists each where it is used."""

INDUCTION = "Induction: a base case and a step give the statement for every whole number."
SUMS = "A finite sum may be reordered and regrouped, and a union costs at most its parts."
POWERS = "For β > 1, β^a is positive and increasing in a, β^0 = 1, and β^(a+b) = β^a·β^b."
LOGARITHMS = "log_β is the inverse of a ↦ β^a, and log_β n = ln n / ln β."
LN_BELOW = "ln(1+x) ≥ 2x/(2+x) for x ≥ 0, and ln(ab) = ln a + ln b."
INTERVALS = (
    "The model of an interval: the output lies in X ∪ B ∪ N, loses no set until all of B is in, "
    "never loses one of B ∪ N, and ends as B ∪ N. N gains at most one set an insertion. The "
    "monitor checks this of the code on every run."
)
INVARIANTS = (
    "The background keeps the levels and the three invariants of §2.2. That is a hypothesis here; "
    "for SUZ24's algorithm it is cited, and `suz24-invariants` tests it."
)
