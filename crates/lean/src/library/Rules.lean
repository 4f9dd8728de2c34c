/-- An assignment of least total price. Any of them may be returned. -/
def IsCheapest (capacity : Fin f → Nat) (price : Fin n → Fin f → K) (μ : Fin n → Fin f) : Prop :=
  IsAssignment capacity μ ∧ ∀ ν, IsAssignment capacity ν → cost price μ ≤ cost price ν

/-- A rule returns something, and all that it may return costs at most `B` times any assignment. -/
def Achieves (B : K) (P : Placement K n f) (capacity : Fin f → Nat) (mayReturn : (Fin n → Fin f) → Prop) : Prop :=
  (∃ μ, mayReturn μ) ∧ ∀ μ o, mayReturn μ → IsAssignment capacity o → cost P.trip μ ≤ B * cost P.trip o
