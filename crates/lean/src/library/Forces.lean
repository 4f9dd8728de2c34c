/-- With `f` facilities that have at least `least` seats each, no algorithm has a ratio below `bound` at this `α`.
For every smaller `r` there is a profile on which each assignment, in some placement that fits all that the algorithm
sees, costs more than `r` times another. The algorithm sees the distances between the facilities if `dist` is true. -/
def Forces (space : Space) (dist ranks : Bool) (f least : Nat) (α bound : K) : Prop :=
  ∀ r, r < bound → ∃ (n : Nat) (capacity : Fin f → Nat) (reports : Fin n → Report f) (gaps : List (List K)),
    ((List.finRange f).map capacity).sum = n ∧ (∀ x, least ≤ capacity x) ∧
    ∀ μ, IsAssignment capacity μ →
    ∃ P : Placement K n f, P.LiesIn space ∧ P.Fits ranks (some α) reports ∧ (dist → P.gaps = gaps) ∧
      ∃ o, IsAssignment capacity o ∧ r * cost P.trip o < cost P.trip μ
