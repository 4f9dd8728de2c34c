/-- VirtualMinMatch prices a facility at its least distance to one that the agent approves. -/
def VirtualMinMatch (gap : Fin f → Fin f → K) (capacity : Fin f → Nat) (reports : Fin n → Report f)
    (μ : Fin n → Fin f) : Prop :=
  ∃ price : Fin n → Fin f → K, IsCheapest capacity price μ ∧ ∀ i x,
    (∀ y ∈ (reports i).approves, price i x ≤ gap y x) ∧ ∃ y ∈ (reports i).approves, price i x = gap y x
