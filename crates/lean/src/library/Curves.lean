/-! ## One region of a curve -/

def Claim.test (C : Claim f) (reports : Fin n → Report f) (all : List (Answers f)) (floor : _root_.Fraction) (least : Nat) : Bool :=
  C.bound.bottom.isPos C.root && C.root.isAtLeast floor C.bound.top C.bound.bottom &&
    ((List.finRange f).map C.capacity).sum == n && (List.finRange f).all (least ≤ C.capacity ·) &&
    covers reports (List.finRange n) C.capacity (all.flatMap (·.cases)) && all.all (·.test C)

theorem forces (C : Claim f) (reports : Fin n → Report f) (all : List (Answers f)) {floor least} {s α u top bottom : K}
    (tested : C.test reports all floor least) (has : ∃ x, C.root.Has s α x) (is : floor.Is s u)
    (isAlpha : C.alpha = some ⟨[0, 1], [1]⟩) (htop : C.bound.top.val α = top) (hbottom : C.bound.bottom.val α = bottom) :
    Forces C.space C.gaps.isSome C.ranks f least α (top / bottom) ∧ Forces C.space C.gaps.isSome C.ranks f least α u := by
  simp only [Claim.test, Bool.and_eq_true, beq_iff_eq, List.all_eq_true (l := all)] at tested
  obtain ⟨⟨⟨⟨⟨pos, above⟩, seats⟩, enough⟩, covered⟩, tested⟩ := tested
  obtain ⟨x, has⟩ := has
  have pos := Surd.of_isPos ⟨s, x, has⟩ pos
  have hα : C.HasAlpha α (some α) := by
    simp only [Claim.HasAlpha, isAlpha, Fraction.Is, Surd.val, Region.valueOf, Ring.intCast_zero, Ring.intCast_one]
    clear tested; grind
  have reached (bound : K) (le : C.bound.bottom.val α * bound ≤ C.bound.top.val α) :
      Forces C.space C.gaps.isSome C.ranks f least α bound := fun r less => by
    obtain ⟨ε, -, each⟩ := lower_bound C reports all (some α) α 1 r ⟨s, x, has⟩ (by clear tested; grind) hα
      (Std.lt_of_lt_of_le ((scale_lt pos).mpr less) le) tested covered
    refine ⟨n, C.capacity, reports, (List.finRange f).map fun (x : Fin f) => (List.finRange f).map fun (y : Fin f) =>
      1 * Poly.val α ε (entryOf (C.gaps.getD []) x y), seats, fun x => by simpa using List.all_eq_true.mp enough x (by simp), fun μ hμ => ?_⟩
    obtain ⟨P, lies, fits, gaps, rest⟩ := each μ hμ
    exact ⟨P, lies, fits, fun some => gaps _ (by cases h : C.gaps <;> simp [h] at some ⊢), rest⟩
  refine ⟨reached _ ?_, reached _ (Region.of_isAtLeast has is above)⟩
  rw [hbottom] at pos ⊢; rw [htop]
  have : bottom ≠ 0 := by clear reached tested; grind
  have : bottom * (top / bottom) = top := by clear reached tested; grind
  rw [this]; exact Std.le_refl _

theorem undivided {space dist ranks least} {α top : K} {rest : Prop} (h : Forces space dist ranks f least α (top / 1) ∧ rest) :
    Forces space dist ranks f least α top ∧ rest := by
  have same : top / 1 = top := by clear h; grind
  rwa [same] at h

end Curve

/-- Compares a polynomial in α with its list of coefficients. -/
macro "coefficients" : tactic => `(tactic| (
  simp only [Curve.Surd.val, Region.valueOf, Ring.intCast_neg, Ring.intCast_ofNat]
  all_goals grind))
