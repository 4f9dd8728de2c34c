/-! ## The rule of a table -/

/-- The report is true of the agent at point `p`. -/
def reportRows (α : Option Fraction) (p : Nat) (r : Report f) : List Row :=
  (ordered r.ranking).map (fun (x, y) => .le [.dist p x.val] [.dist p y.val]) ++
  (r.ranking.take 1).map (fun (x : Fin f) => .le [.dist p x] [.least p]) ++
  α.toList.flatMap fun α => (List.finRange f).map fun (x : Fin f) => if x ∈ r.approves then approvesRow α p x else refusesRow α p x

def priceRows (f p : Nat) (prices : List Int) : List Row := (List.finRange f).flatMap fun (x : Fin f) =>
  [⟨false, plain [.price p x], [(.one, ⟨prices.getD x 0, 0⟩)]⟩, ⟨false, [(.one, ⟨prices.getD x 0, 0⟩)], plain [.price p x]⟩]

def tableClauses (α : Option Fraction) (table : List (Report f × List Int)) (p : Nat) : List Clause :=
  [table.map fun (report, prices) => reportRows α p report ++ priceRows f p prices]

def lists (f : Nat) : Nat → List (List (Fin f))
  | 0 => [[]]
  | k + 1 => [] :: (List.finRange f).flatMap fun x => (lists f k).map (x :: ·)

theorem mem_lists : ∀ {k} {l : List (Fin f)}, l.length ≤ k → l ∈ lists f k
  | k, [], _ => by cases k <;> simp [lists]
  | k + 1, x :: l, h => by simpa [lists] using mem_lists (Nat.le_of_succ_le_succ h)

/-- An agent makes a report that the table does not list. -/
def unlisted (ranks : Bool) (α : Option Fraction) (table : List (Report f × List Int)) : Clause :=
  let rankings := (lists f f).filter (·.isPerm (if ranks then List.finRange f else []))
  let sets := (lists f f).filter fun A => A = (List.finRange f).filter (α.isSome && · ∈ A)
  ((rankings.flatMap fun r => sets.map (Report.mk r)).filter fun r => !table.any (·.1 = r)).map (reportRows α 3)

def Stands (q : Option Fraction) (s : K) (α : Option K) : Prop :=
  match q, α with | some q, some α => q.Is s α ∧ 1 ≤ α | none, none => True | _, _ => False

theorem Model.Shows.report {M : Model K} {S} {P : Placement K n S.f} {who price} (h : M.Shows S P who price) {q α} (hα : Stands q M.s α)
    {ranks reports} (fits : P.Fits ranks α reports) {p} (agent : S.f ≤ p) : ∀ row ∈ reportRows q p (reports (who p)), M.Row row := by
  obtain ⟨ranked, approved⟩ := fits (who p)
  obtain ⟨z, least, -⟩ := h.least p agent
  simp only [reportRows, List.forall_mem_append, List.forall_mem_map, List.forall_mem_flatMap]
  generalize (reports (who p)).ranking = ranking at ranked
  refine ⟨?_, fun q' mem x _ => ?_⟩
  · split at ranked
    · refine ⟨fun pair mem => ?_, fun x mem => ?_⟩
      · simpa [h.trip p agent] using ordered_of_pairwise ranked.2 pair mem
      · match ranking, ranked with
        | y :: rest, ⟨perm, sorted⟩ =>
          obtain rfl : x = y := by simpa using mem
          have : P.trip (who p) x ≤ P.trip (who p) z := by
            rcases List.mem_cons.mp (perm.mem_iff.mpr (List.mem_finRange z)) with rfl | later
            · exact Std.le_refl _
            · exact List.rel_of_pairwise_cons sorted later
          simpa [h.trip p agent, least] using this
    · simp [ranked, ordered]
  · match q, α, hα with
    | some q, some α, ⟨is, one⟩ =>
      obtain rfl : q' = q := by simpa using mem
      rw [approved]; exact h.approval is one agent x
    | none, none, _ => simp at mem

theorem TableRule.achieves (S : Setting) (size : S.f = 2 ∨ S.f = 3) (table : List (Report S.f × List Int)) (ranks : Bool) (qα : Option Fraction)
    (qB : Fraction) {s B : K} {α} (root : Surd.IsRoot s S.root) (hα : Stands qα s α) (hB : qB.Is s B) (one : 1 ≤ B)
    (nonneg : ∀ row ∈ table, ∀ x : Fin S.f, 0 ≤ row.2.getD x 0) (listed : Refuted S [unlisted ranks qα table])
    (refuted : ∀ seats ∈ allCycles S.f, Refuted S (cycleClauses qB (tableClauses qα table) seats))
    {capacity : Fin S.f → Nat} (sum : ((List.finRange S.f).map capacity).sum = n) {P : Placement K n S.f} (lies : P.LiesIn S.space)
    {reports} (fits : P.Fits ranks α reports) : Achieves B P capacity (TableRule K table capacity reports) := by
  constructor
  · have each (i) : ∃ prices, (reports i, prices) ∈ table := byContradiction fun none => by
      obtain ⟨M, rfl, h⟩ := exists_model S (by omega) root lies (fun _ => i) (fun _ _ => 0) fun _ _ => Std.le_refl _
      refine h.impossible _ (List.forall_mem_singleton.mpr ⟨_, List.mem_map_of_mem ?_, h.report hα fits (p := 3) (by omega)⟩) listed
      obtain ⟨ranked, approved⟩ := fits i
      have perm : (reports i).ranking.Perm (if ranks then List.finRange S.f else []) := by
        cases ranks
        · simpa using ranked
        · exact ranked.1
      have set : (reports i).approves = (List.finRange S.f).filter (qα.isSome && · ∈ (reports i).approves) := by
        match qα, α, hα with
        | some _, some _, _ => rw [approved]; exact List.filter_congr (by simp [Placement.approved])
        | .none, .none, _ => rw [approved]; exact (List.filter_eq_nil_iff.mpr (by simp)).symm
      refine List.mem_filter.mpr ⟨List.mem_flatMap.mpr ⟨(reports i).ranking, List.mem_filter.mpr ⟨mem_lists ?_, List.isPerm_iff.mpr perm⟩,
        List.mem_map.mpr ⟨(reports i).approves, List.mem_filter.mpr ⟨mem_lists ?_, _root_.decide_eq_true set⟩, rfl⟩⟩, ?_⟩
      · rw [perm.length_eq]; split <;> simp
      · rw [set]; simpa using List.length_filter_le _ (List.finRange S.f)
      · simpa using fun r prices mem (eq : r = reports i) => none ⟨prices, eq ▸ mem⟩
    obtain ⟨μ, cheapest⟩ := exists_cheapest capacity sum fun i x => (((choose (each i)).getD x 0 : Int) : K)
    exact ⟨μ, _, fun i => choose_spec (each i), cheapest⟩
  · intro μ o ⟨prices, mem, cheapest⟩ other
    refine bound_by_cycles S size root hB one refuted lies (fun i x => OrderedRing.nonneg_intCast_of_nonneg _ (nonneg _ (mem i) x)) ?_ cheapest other
    rintro M who rfl h p agent
    refine List.forall_mem_singleton.mpr ⟨_, List.mem_map_of_mem (mem (who p)), List.forall_mem_append.mpr ⟨h.report hα fits agent, ?_⟩⟩
    have whole (c : Int) : Surd.val M.s ⟨c, 0⟩ = c := by simp [Surd.val, Ring.intCast_zero, Semiring.zero_mul]
    simp only [priceRows, List.forall_mem_flatMap]
    intro x _
    simp [h.price, whole, Ring.intCast_one]
