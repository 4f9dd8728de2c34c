/-! ## VirtualMinMatch, agent by agent -/

theorem VirtualMinMatch.returns {P : Placement K n f} {α : K} (one : 1 ≤ α) {reports} (fits : P.Fits false (some α) reports)
    {capacity : Fin f → Nat} (sum : ((List.finRange f).map capacity).sum = n) : ∃ μ, VirtualMinMatch P.gap capacity reports μ := by
  have this (i : Fin n) (x : Fin f) : ∃ w, (∀ y ∈ (reports i).approves, w ≤ P.gap y x) ∧ ∃ y ∈ (reports i).approves, w = P.gap y x := by
    obtain ⟨z, nearest⟩ := exists_nearest (P.trip i) x.pos
    obtain ⟨y, mem, least⟩ := exists_least (P.gap · x) (List.ne_nil_of_mem (P.approves_nearest one nearest))
    rw [(fits i).2]; exact ⟨_, least, y, mem, rfl⟩
  obtain ⟨μ, cheapest⟩ := exists_cheapest capacity sum fun i x => choose (this i x)
  exact ⟨μ, _, cheapest, fun i x => choose_spec (this i x)⟩

/-- The inequality of one agent, whose approvals `A` give her seats `m` and `o` the prices `v` and `w`. -/
theorem one_agent (P : Placement K n f) {α B v w : K} (one : 1 ≤ α) (first : α ≤ B) (second : 2 * α + 1 ≤ α * B) {i m o}
    (seat : ∃ y ∈ P.approved α i, v = P.gap y m) (other : ∀ y ∈ P.approved α i, w ≤ P.gap y o) :
    P.trip i m + w ≤ B * P.trip i o + v := by
  obtain ⟨y, mem, rfl⟩ := seat
  obtain ⟨z, nearest⟩ := exists_nearest (P.trip i) m.pos
  have via : P.trip i m ≤ P.trip i y + P.gap y m := P.triangle _ _ _
  have near := P.mem_approved.mp mem
  have positive : 0 ≤ P.trip i o := P.nonneg _ _
  by_cases approved : o ∈ P.approved α i
  · have a := other o approved; rw [Placement.gap, P.self] at a
    have := near o
    have := mul_nonneg (a := B - α) (by clear other near nearest; grind) positive
    clear other near nearest approved mem; grind
  · obtain ⟨t, far⟩ := not_forall.mp (mt P.mem_approved.mpr approved)
    have hα : 0 < α := by clear other near nearest approved mem; grind
    have a := other z (P.approves_nearest one nearest)
    have b : P.gap z o ≤ P.trip i z + P.trip i o := by rw [Placement.trip, P.symm (.agent i)]; exact P.triangle _ _ _
    have c := near t
    have d := (scale_le hα).mpr (nearest t)
    clear other near nearest approved mem
    have e := mul_nonneg (a := α * B - (2 * α + 1)) (by grind) positive
    have : P.trip i z ≤ (B - 2) * P.trip i o := (scale_le hα).mp (by grind)
    grind

theorem VirtualMinMatch.achieves {P : Placement K n f} {α B : K} (one : 1 ≤ α) (first : α ≤ B) (second : 2 * α + 1 ≤ α * B)
    {reports} (fits : P.Fits false (some α) reports) {capacity : Fin f → Nat} (sum : ((List.finRange f).map capacity).sum = n) :
    Achieves B P capacity (VirtualMinMatch P.gap capacity reports) := by
  refine ⟨returns one fits sum, fun μ o ⟨price, cheapest, least⟩ assignment => ?_⟩
  have each (i) := one_agent P one first second ((fits i).2 ▸ (least i (μ i)).2 :) ((fits i).2 ▸ (least i (o i)).1 :)
  have all : cost P.trip μ + cost price o ≤ B * cost P.trip o + cost price μ := by
    unfold cost
    induction List.finRange n with
    | nil => simp only [List.foldr]; clear each least; grind
    | cons i l ih => simp only [List.foldr]; have := each i; clear each least; grind
  have := cheapest.2 o assignment
  clear each least; grind

theorem Fraction.Is.slope_of_test {p q : Fraction} {s α B : K} {d} (hα : p.Is s α) (hB : q.Is s B) (root : Surd.IsRoot s d)
    (test : ((p.top.mul d q.top).add (((p.top.add p.top).add p.bottom).mul d q.bottom).neg).isNonneg d) : 2 * α + 1 ≤ α * B := by
  have h := Surd.of_isNonneg root test
  simp only [Surd.val_add, Surd.val_neg, Surd.val_mul root, hα.2, hB.2] at h
  exact (scale_le (mul_pos hα.1 hB.1)).mp (by grind)
