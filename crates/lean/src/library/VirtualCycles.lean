/-! ## VirtualMinMatch, cycle by cycle -/

/-- Each approved facility bounds every price from above, and some approved one each price from below. -/
def virtualClauses (f : Nat) (α : Fraction) (p : Nat) : List Clause := (List.finRange f).flatMap fun (x : Fin f) =>
  [[[refusesRow α p x], approvesRow α p x :: (List.finRange f).map fun (y : Fin f) => .le [.price p y] [.dist x y]],
    (List.finRange f).map fun (y : Fin f) => [approvesRow α p y, .le [.dist y x] [.price p x]]]

theorem VirtualMinMatch.achieves_by_cycles (S : Setting) (size : S.f = 2 ∨ S.f = 3) (qα qB : Fraction) {s α B : K} (root : Surd.IsRoot s S.root)
    (hα : qα.Is s α) (factor : 1 ≤ α) (hB : qB.Is s B) (one : 1 ≤ B)
    (refuted : ∀ seats ∈ allCycles S.f, Refuted S (cycleClauses qB (virtualClauses S.f qα) seats))
    {capacity : Fin S.f → Nat} (sum : ((List.finRange S.f).map capacity).sum = n) {P : Placement K n S.f} (lies : P.LiesIn S.space)
    {reports} (fits : P.Fits false (some α) reports) : Achieves B P capacity (VirtualMinMatch P.gap capacity reports) := by
  refine ⟨returns factor fits sum, fun μ o ⟨price, cheapest, least⟩ other => ?_⟩
  refine bound_by_cycles S size root hB one refuted lies (fun i x => let ⟨_, _, eq⟩ := (least i x).2; eq ▸ P.nonneg _ _) ?_ cheapest other
  rintro M who rfl h p agent
  have approval := h.approval hα factor agent
  have least := least (who p)
  simp only [(fits (who p)).2] at least
  simp only [virtualClauses, List.forall_mem_flatMap, List.forall_mem_cons]
  refine fun x _ => ⟨?_, ?_, by simp⟩
  · have row := approval x
    split at row
    next yes =>
      exact ⟨_, .tail _ (.head _), List.forall_mem_cons.mpr ⟨row, List.forall_mem_map.mpr fun y _ => by simpa [h.price, h.gap] using (least y).1 x yes⟩⟩
    next => exact ⟨_, .head _, List.forall_mem_singleton.mpr row⟩
  · obtain ⟨y, yes, eq⟩ := (least x).2
    have row := approval y
    rw [if_pos yes] at row
    exact ⟨_, List.mem_map_of_mem (List.mem_finRange y), List.forall_mem_cons.mpr ⟨row, by simp [h.price, h.gap, eq]⟩⟩
