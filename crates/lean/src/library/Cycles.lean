/-! ## Two assignments differ by cycles -/

section Cycles
variable {ι : Type} (μ o : ι → Fin f)

def Balanced (l : List ι) : Prop := ∀ x, l.countP (μ · = x) = l.countP (o · = x)

theorem pick {l : List ι} {p : ι → Bool} (some : 0 < l.countP p) : ∃ a rest, l.Perm (a :: rest) ∧ p a :=
  let ⟨a, mem, h⟩ := List.countP_pos_iff.mp some; ⟨a, _, List.perm_cons_erase mem, h⟩

/-- With at most three facilities, a sum of gains is not positive if none around a cycle is. -/
theorem sum_by_cycles (few : f ≤ 3) (g : ι → K) (one : ∀ a, μ a = o a → g a ≤ 0)
    (two : ∀ a b, μ a ≠ μ b → o a = μ b → o b = μ a → g a + g b ≤ 0)
    (three : ∀ a b c, μ a ≠ μ b → μ b ≠ μ c → μ c ≠ μ a → o a = μ b → o b = μ c → o c = μ a → g a + g b + g c ≤ 0)
    (l : List ι) (balanced : Balanced μ o l) : sumOver l g ≤ 0 := by
  induction h : l.length using Nat.strongRecOn generalizing l with | _ k ih => ?_
  have remove (cycle rest) (perm : l.Perm (cycle ++ rest)) (some : cycle ≠ []) (even : Balanced μ o cycle)
      (safe : sumOver cycle g ≤ 0) : sumOver l g ≤ 0 := by
    have shorter : rest.length < k := by
      have := perm.length_eq; have := List.length_pos_iff.mpr some; simp only [List.length_append] at *; omega
    have := ih _ shorter rest (fun x => by
      have h := balanced x; rw [perm.countP_eq, perm.countP_eq, List.countP_append, List.countP_append, even x] at h; omega) rfl
    have append : sumOver (cycle ++ rest) g = sumOver cycle g + sumOver rest g := by
      clear perm some even safe ih one two three; induction cycle <;> simp [AddCommMonoid.zero_add, AddCommMonoid.add_assoc, *]
    rw [sumOver_perm perm, append]; clear ih one two three; grind
  clear ih
  have pair (a b rest) (perm : l.Perm (a :: b :: rest)) (ne : μ a ≠ μ b) (ab : o a = μ b) (ba : o b = μ a) : sumOver l g ≤ 0 :=
    remove [a, b] rest perm (by simp) (fun x => by simp only [List.countP_cons, List.countP_nil, ab, ba]; omega)
      (by simpa [AddCommMonoid.add_zero] using two a b ne ab ba)
  by_cases stays : ∃ a ∈ l, μ a = o a
  · obtain ⟨a, mem, eq⟩ := stays
    exact remove [a] _ (List.perm_cons_erase mem) (by simp) (fun x => by simp [List.countP_cons, eq])
      (by simpa [AddCommMonoid.add_zero] using one a eq)
  have moves (a) (mem : a ∈ l) : μ a ≠ o a := fun eq => stays ⟨a, mem, eq⟩
  match l with
  | [] => exact Std.le_refl _
  | a :: l =>
    have ha := moves a (by simp)
    obtain ⟨b, l', pb, ab⟩ := pick (l := l) (p := (μ · = o a)) (by
      have h := balanced (o a); simp only [List.countP_cons, ha, decide_true, decide_false, if_true, Bool.false_eq_true, if_false] at h; omega)
    have ab : μ b = o a := by simpa using ab
    have hb := moves b (List.mem_cons_of_mem _ (pb.mem_iff.mpr (by simp)))
    by_cases ba : o b = μ a
    · exact pair a b l' (pb.cons a) (ab ▸ ha) ab.symm ba
    obtain ⟨c, rest, pc, bc⟩ := pick (l := l') (p := (μ · = o b)) (by
      have h := balanced (o b)
      simp only [List.countP_cons, pb.countP_eq, hb, Ne.symm ba, decide_true, decide_false, if_true, Bool.false_eq_true, if_false] at h; omega)
    have bc : μ c = o b := by simpa using bc
    have perm : (a :: l).Perm (a :: b :: c :: rest) := (pb.trans (pc.cons b)).cons a
    have hc := moves c (perm.mem_iff.mpr (by simp))
    rcases (by omega : o c = μ a ∨ o c = μ b) with ca | cb
    · exact remove [a, b, c] rest perm (by simp) (fun x => by simp only [List.countP_cons, List.countP_nil, ab, bc, ca]; omega)
        (by simpa [AddCommMonoid.add_zero, AddCommMonoid.add_assoc] using three a b c (by omega) (by omega) (by omega) ab.symm bc.symm ca)
    · exact pair b c (a :: rest) (perm.trans (List.perm_middle (l₁ := [b, c])).symm) (by omega) bc.symm cb

end Cycles

/-- No few agents of a cheapest assignment can exchange their seats for less. -/
theorem IsCheapest.trade {capacity} {price : Fin n → Fin f → K} {μ} (h : IsCheapest capacity price μ) (agents : List (Fin n))
    (distinct : agents.Nodup) (ν : Fin n → Fin f) (same : (agents.map ν).Perm (agents.map μ)) :
    sumOver agents (fun i => price i (μ i)) ≤ sumOver agents fun i => price i (ν i) := by
  have perm : (List.finRange n).Perm (agents ++ (List.finRange n).filter (· ∉ agents)) := by
    refine (List.perm_ext_iff_of_nodup (List.nodup_finRange n) ?_).mpr fun i => by simp [Classical.em]
    exact List.nodup_append.mpr ⟨distinct, (List.nodup_finRange n).filter _, by simp; grind⟩
  have others : ∀ i ∈ (List.finRange n).filter (· ∉ agents), i ∉ agents := by simp
  generalize (List.finRange n).filter _ = rest at perm others
  let traded (i) := if i ∈ agents then ν i else μ i
  have inside {β} (g : Fin n → Fin f → β) : agents.map (fun i => g i (traded i)) = agents.map fun i => g i (ν i) :=
    List.map_congr_left fun i mem => by simp [traded, mem]
  have outside {β} (g : Fin n → Fin f → β) : rest.map (fun i => g i (traded i)) = rest.map fun i => g i (μ i) :=
    List.map_congr_left fun i mem => by simp [traded, others i mem]
  have count (l : List (Fin n)) (μ : Fin n → Fin f) (x) : l.countP (μ · = x) = (l.map μ).countP (· = x) := by rw [List.countP_map]; rfl
  have sum (l : List (Fin n)) (g : Fin n → K) : sumOver l g = sumOver (l.map g) id := by simp [sumOver, List.foldr_map]
  have split (g : Fin n → K) : sumOver (List.finRange n) g = sumOver agents g + sumOver rest g := by
    rw [sumOver_perm perm]; clear perm inside distinct same others outside traded
    induction agents with
    | nil => simp [AddCommMonoid.zero_add]
    | cons a l ih => simp [AddCommMonoid.add_assoc, ih]
  have less := h.2 traded fun x => by
    rw [← h.1 x, perm.countP_eq, perm.countP_eq, List.countP_append, List.countP_append, count agents, count rest, count agents, count rest,
      inside fun _ x => x, outside fun _ x => x, same.countP_eq]
  rw [cost_eq, cost_eq, split, split, sum agents fun i => price i (traded i), sum rest fun i => price i (traded i),
    inside, outside, ← sum, ← sum] at less
  clear split sum count inside outside others; grind
