/-! ## From a placement to its cases -/

/-- What is known of every placement, with a cycle's agents as `who`. -/
structure Model.Shows (M : Model K) (S : Setting) (P : Placement K n S.f) (who : Nat → Fin n) (price : Fin n → Fin S.f → K) : Prop where
  impossible : ∀ given, (∀ c ∈ given, M.Clause c) → ¬ Refuted S given
  trip : ∀ p, S.f ≤ p → ∀ x : Fin S.f, M.d p x = P.trip (who p) x
  gap : ∀ x y : Fin S.f, M.d x y = P.gap x y
  least : ∀ p, S.f ≤ p → ∃ z, M.least p = P.trip (who p) z ∧ ∀ y, P.trip (who p) z ≤ P.trip (who p) y
  price : ∀ p, ∀ x : Fin S.f, M.price p x = price (who p) x

attribute [local simp] Model.Row Row.le Row.lt plain Model.val Semiring.one_mul Semiring.mul_one AddCommMonoid.add_zero

theorem exists_model (S : Setting) (some : 0 < S.f) {s : K} (root : Surd.IsRoot s S.root) {P : Placement K n S.f} (lies : P.LiesIn S.space)
    (who : Nat → Fin n) (price : Fin n → Fin S.f → K) (positive : ∀ i x, 0 ≤ price i x) :
    ∃ M : Model K, M.s = s ∧ M.Shows S P who price := by
  let point (p : Nat) : Point n S.f := if h : p < S.f then .facility ⟨p, h⟩ else .agent (who p)
  have facility {x} (h : x < S.f) : point x = .facility ⟨x, h⟩ := dif_pos h
  have agent {p} (h : S.f ≤ p) : point p = .agent (who p) := dif_neg (by omega)
  have near (p) := exists_nearest (fun x => P.d (point p) (.facility x)) some
  obtain ⟨position, line⟩ : ∃ position : Point n S.f → K, S.space ≠ .general →
      (∀ p q, P.d p q = position p - position q ∨ P.d p q = position q - position p) ∧
      (S.space = .orderedLine → ∀ x y, x < y → position (.facility x) < position (.facility y)) :=
    lies.elim (fun h => ⟨fun _ => 0, fun no => (no h).elim⟩) fun ⟨position, h⟩ => ⟨position, fun _ => h⟩
  let M : Model K := ⟨s, fun p q => P.d (point p) (point q), fun p => position (point p),
    fun p => P.d (point p) (.facility (choose (near p))), fun p x => if h : x < S.f then price (who p) ⟨x, h⟩ else 0⟩
  refine ⟨M, rfl, fun given holds ⟨R, tree, test⟩ => ?_, fun p h x => by simp [M, agent h, facility x.2], fun x y => by simp [M, facility x.2, facility y.2],
    fun p h => ⟨choose (near p), by simp only [M, agent h], by simpa only [agent h] using choose_spec (near p)⟩, fun p x => by simp [M]⟩
  refine Model.Valid.refute (M := M) ⟨root, fun _ _ => P.symm _ _, fun v h => ?_, fun fact => ?_⟩ tree (by simp [Model.Takes]) test (by omega)
  · cases v <;> simp [M, P.nonneg, OrderedRing.zero_le_one] at h ⊢
    split <;> simp [positive]
  have onLine (p q) (h : S.space ≠ .general) := And.intro ((line h).1 (point p) (point q)) (P.nonneg (point p) (point q))
  cases fact with simp only [Fact.clause]
  | triangle p q r => simpa [Model.Clause, M] using P.triangle _ _ _
  | self p => simp [Model.Clause, M, P.self]
  | apart x y =>
    split
    next h => simpa [Model.Clause, M, facility h.2, facility (Nat.lt_trans h.1 h.2)] using P.apart _ _ (by simp; omega)
    next => exact Model.clause_trivial
  | reaches p q | side p q =>
    by_cases general : S.space = .general
    · simp [general, Model.clause_trivial]
    · have := onLine p q general
      simp [Model.Clause, M]; clear line onLine holds test; grind
  | ordered x y =>
    by_cases h : S.space = .orderedLine ∧ x < y ∧ y < S.f
    · simpa [h, Model.Clause, M, facility h.2.2, facility (Nat.lt_trans h.2.1 h.2.2)] using (line (by simp [h])).2 h.1 _ _ h.2.1
    · rw [if_neg (by cases space : S.space <;> simp_all)]; exact Model.clause_trivial
  | least p x =>
    split
    next h => simpa [Model.Clause, M, facility h] using choose_spec (near p) _
    next => exact Model.clause_trivial
  | nearest p =>
    exact ⟨_, List.mem_map_of_mem (List.mem_range.mpr (choose (near p)).2), by simp [M, facility (choose (near p)).2]⟩
  | unit => simp [Model.Clause, OrderedRing.zero_lt_one]
  | given index =>
    rw [List.getD_eq_getElem?_getD]
    cases found : given[index]?
    · exact Model.clause_trivial
    · exact holds _ (List.mem_of_getElem? found)

def approvesRow (α : Fraction) (p x : Nat) : Row := ⟨false, [(.dist p x, α.bottom)], [(.least p, α.top)]⟩
def refusesRow (α : Fraction) (p x : Nat) : Row := ⟨true, [(.least p, α.top)], [(.dist p x, α.bottom)]⟩

theorem Model.Shows.approval {M : Model K} {S} {P : Placement K n S.f} {who price} (h : M.Shows S P who price) {q : Fraction} {α : K}
    (hα : q.Is M.s α) (one : 1 ≤ α) {p} (agent : S.f ≤ p) (x : Fin S.f) :
    M.Row (if x ∈ P.approved α (who p) then approvesRow q p x else refusesRow q p x) := by
  obtain ⟨z, least, nearest⟩ := h.least p agent
  have test : x ∈ P.approved α (who p) ↔ q.bottom.val M.s * M.d p x ≤ q.top.val M.s * M.least p := by
    rw [hα.le, least, h.trip p agent, P.mem_approved]
    exact ⟨fun all => all z, fun near y => Std.le_trans near ((scale_le (by clear nearest; grind)).mpr (nearest y))⟩
  split
  next yes => simpa [approvesRow] using test.mp yes
  next no => simpa [refusesRow, Std.not_le] using mt test.mpr no

/-- The agents sit at `seats`, each would sit at the next, and they can trade for no less. -/
def cycleClauses (B : Fraction) (own : Nat → List Clause) : List Nat → List Clause
  | [x, y] => [[⟨true, [(.dist 3 y, B.top), (.dist 4 x, B.top)], [(.dist 3 x, B.bottom), (.dist 4 y, B.bottom)]⟩]] ::
    [[.le [.price 3 x, .price 4 y] [.price 3 y, .price 4 x]]] :: (own 3 ++ own 4)
  | [x, y, z] =>
    let trade (a b c : Nat) : Clause := [[.le [.price 3 x, .price 4 y, .price 5 z] [.price 3 a, .price 4 b, .price 5 c]]]
    [[⟨true, [(.dist 3 y, B.top), (.dist 4 z, B.top), (.dist 5 x, B.top)], [(.dist 3 x, B.bottom), (.dist 4 y, B.bottom), (.dist 5 z, B.bottom)]⟩]] ::
    trade x z y :: trade y x z :: trade y z x :: trade z x y :: trade z y x :: (own 3 ++ own 4 ++ own 5)
  | _ => []

def allCycles (f : Nat) : List (List Nat) := if f = 3 then [[0, 1], [0, 2], [1, 2], [0, 1, 2], [0, 2, 1]] else [[0, 1]]

/-- The lemma on cycles. `own` says what the rule's prices imply for one agent. -/
theorem bound_by_cycles (S : Setting) (size : S.f = 2 ∨ S.f = 3) {s B : K} (root : Surd.IsRoot s S.root) {q : Fraction} (hB : q.Is s B) (one : 1 ≤ B)
    {own} (refuted : ∀ seats ∈ allCycles S.f, Refuted S (cycleClauses q own seats))
    {P : Placement K n S.f} (lies : P.LiesIn S.space) {price} (positive : ∀ i x, 0 ≤ price i x)
    (known : ∀ (M : Model K) who, M.s = s → M.Shows S P who price → ∀ p, S.f ≤ p → ∀ c ∈ own p, M.Clause c)
    {capacity μ o} (cheapest : IsCheapest capacity price μ) (other : IsAssignment capacity o) : cost P.trip μ ≤ B * cost P.trip o := by
  let gain (i) := P.trip i (μ i) - B * P.trip i (o i)
  have model (a b c : Fin n) := exists_model S (by omega) root lies (fun p => if p = 3 then a else if p = 4 then b else c) price positive
  have two (a b) (less : μ a < μ b) (ab : o a = μ b) (ba : o b = μ a) : gain a + gain b ≤ 0 := by
    obtain ⟨M, rfl, h⟩ := model a b b
    have ne : b ≠ a := fun eq => by subst eq; omega
    have trade := cheapest.trade [a, b] (by simp [ne.symm]) o (by simp [ab, ba, List.Perm.swap])
    refine byContradiction fun unsafe' => h.impossible _ ?_ (refuted [μ a, μ b] (by unfold allCycles; split <;> simp <;> omega))
    simp only [cycleClauses, List.forall_mem_cons, List.forall_mem_append]
    refine ⟨?_, ?_, known M _ rfl h 3 (by omega), known M _ rfl h 4 (by omega)⟩
    · have := mt (hB.le (P.trip a (μ a) + P.trip b (μ b)) (P.trip a (o a) + P.trip b (o b))).mp (by simp only [gain] at unsafe'; clear model known refuted positive; grind)
      simpa [Model.Clause, h.trip 3 (by omega), h.trip 4 (by omega), ab, ba, Std.not_le, Semiring.left_distrib] using this
    · simpa [Model.Clause, h.price, ab, ba] using trade
  have three (a b c) (first : (μ a).val = 0) (n1 : μ a ≠ μ b) (n2 : μ b ≠ μ c) (n3 : μ c ≠ μ a) (ab : o a = μ b) (bc : o b = μ c) (ca : o c = μ a) :
      gain a + gain b + gain c ≤ 0 := by
    obtain ⟨M, rfl, h⟩ := model a b c
    have ba : b ≠ a := fun eq => n1 (eq ▸ rfl)
    have cb : c ≠ b := fun eq => n2 (eq ▸ rfl)
    have ac : c ≠ a := fun eq => n3 (eq ▸ rfl)
    have trade (x y z) (same : [x, y, z].Perm [μ a, μ b, μ c]) :
        M.Clause [[.le [.price 3 (μ a), .price 4 (μ b), .price 5 (μ c)] [.price 3 x, .price 4 y, .price 5 z]]] := by
      simpa [Model.Clause, h.price, ba, cb, ac] using cheapest.trade [a, b, c] (by simp [ba.symm, cb.symm, ac.symm])
        (fun i => if i = a then x else if i = b then y else z) (by simpa [ba, cb, ac] using same)
    refine byContradiction fun unsafe' => h.impossible _ ?_ (refuted [μ a, μ b, μ c] (by unfold allCycles; split <;> simp <;> omega))
    simp only [cycleClauses, List.forall_mem_cons, List.forall_mem_append]
    refine ⟨?_, trade _ _ _ ?_, trade _ _ _ ?_, trade _ _ _ ?_, trade _ _ _ ?_, trade _ _ _ ?_,
      ⟨known M _ rfl h 3 (by omega), known M _ rfl h 4 (by omega)⟩, known M _ rfl h 5 (by omega)⟩
    · have := mt (hB.le (P.trip a (μ a) + (P.trip b (μ b) + P.trip c (μ c))) (P.trip a (o a) + (P.trip b (o b) + P.trip c (o c)))).mp
        (by simp only [gain] at unsafe'; clear model known refuted positive trade two; grind)
      simpa [Model.Clause, h.trip 3 (by omega), h.trip 4 (by omega), h.trip 5 (by omega), ab, bc, ca, Std.not_le, Semiring.left_distrib] using this
    all_goals exact List.perm_iff_count.mpr fun x => by simp only [List.count_cons]; omega
  clear model known refuted positive
  have total : cost P.trip μ - B * cost P.trip o = sumOver (List.finRange n) gain := by
    unfold cost; clear two three
    induction List.finRange n <;> simp only [List.foldr, sumOver_cons, sumOver_nil, gain] at * <;> grind
  suffices sumOver (List.finRange n) gain ≤ 0 by clear two three; grind
  refine sum_by_cycles μ o (by omega) gain (fun a eq => ?_) (fun a b ne ab ba => ?_) (fun a b c n1 n2 n3 ab bc ca => ?_) _
    fun x => (cheapest.1 x).trans (other x).symm
  · clear two three
    have := mul_nonneg (a := B - 1) (b := P.trip a (o a)) (by grind) (P.nonneg _ _)
    simp only [gain, eq]; grind
  · rcases (by omega : μ a < μ b ∨ μ b < μ a) with h | h
    · exact two a b h ab ba
    · rw [Semiring.add_comm]; exact two b a h ba ab
  · rcases (by omega : (μ a).val = 0 ∨ (μ b).val = 0 ∨ (μ c).val = 0) with h | h | h
    · exact three a b c h n1 n2 n3 ab bc ca
    · have := three b c a h n2 n3 n1 bc ca ab; clear two three; grind
    · have := three c a b h n3 n1 n2 ca ab bc; clear two three; grind
