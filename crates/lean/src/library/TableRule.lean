attribute [local instance] Ring.intCast

/-- The rule of a table looks up each report, and minimises the sum of the prices listed there. -/
def TableRule (K : Type) [Field K] [LE K] (table : List (Report f × List Int)) (capacity : Fin f → Nat)
    (reports : Fin n → Report f) (μ : Fin n → Fin f) : Prop :=
  ∃ prices : Fin n → List Int, (∀ i, (reports i, prices i) ∈ table) ∧
    IsCheapest capacity (fun i x => (((prices i).getD x 0 : Int) : K)) μ
