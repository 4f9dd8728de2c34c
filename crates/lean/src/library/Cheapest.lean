/-! ## A cheapest assignment exists -/

theorem exists_least {ι : Type} (g : ι → K) : ∀ {l : List ι}, l ≠ [] → ∃ a ∈ l, ∀ b ∈ l, g a ≤ g b
  | [a], _ => ⟨a, by simp⟩
  | a :: b :: l, _ => by
    obtain ⟨m, mem, least⟩ := exists_least g (l := b :: l) (by simp)
    rcases Std.le_total (a := g a) (b := g m) with h | h
    · exact ⟨a, by simp, List.forall_mem_cons.mpr ⟨Std.le_refl _, fun c hc => Std.le_trans h (least c hc)⟩⟩
    · exact ⟨m, List.mem_cons_of_mem _ mem, List.forall_mem_cons.mpr ⟨h, least⟩⟩

theorem exists_nearest (g : Fin f → K) (some : 0 < f) : ∃ x, ∀ y, g x ≤ g y :=
  let ⟨x, _, h⟩ := exists_least g (List.ne_nil_of_mem (List.mem_finRange ⟨0, some⟩))
  ⟨x, fun y => h y (List.mem_finRange y)⟩

theorem finitely_many : ∀ n, ∃ all : List (Fin n → Fin f), ∀ μ, μ ∈ all
  | 0 => ⟨[Fin.elim0], fun _ => List.mem_singleton.mpr (funext fun i => i.elim0)⟩
  | n + 1 =>
    let ⟨all, h⟩ := finitely_many n
    ⟨all.flatMap fun ν => (List.finRange f).map fun x => Fin.cases x ν, fun μ =>
      List.mem_flatMap.mpr ⟨fun i => μ i.succ, h _, List.mem_map.mpr ⟨μ 0, by simp, funext (Fin.cases rfl fun _ => rfl)⟩⟩⟩

theorem exists_assignment (capacity : Fin f → Nat) (sum : ((List.finRange f).map capacity).sum = n) :
    ∃ μ : Fin n → Fin f, IsAssignment capacity μ := by
  have count (x) (l : List (Fin f)) : (l.flatMap fun y => List.replicate (capacity y) y).count x = l.count x * capacity x := by
    induction l with
    | nil => simp
    | cons y l ih => by_cases h : y = x <;> simp [List.count_replicate, Nat.add_mul, Nat.add_comm, h, ih]
  have length : ((List.finRange f).flatMap fun y => List.replicate (capacity y) y).length = n := by simpa using sum
  have count (x) := count x (List.finRange f)
  generalize (List.finRange f).flatMap _ = seats at count length
  subst length
  have all : (List.finRange seats.length).map (seats[·]) = seats := List.ext_getElem (by simp) (by simp)
  refine ⟨(seats[·]), fun x => ?_⟩
  have h := count x
  rw [(List.nodup_finRange f).count, if_pos (List.mem_finRange x), Nat.one_mul] at h
  rw [← h]; conv => rhs; rw [← all, List.count, List.countP_map]
  rfl

theorem exists_cheapest (capacity : Fin f → Nat) (sum : ((List.finRange f).map capacity).sum = n) (price : Fin n → Fin f → K) :
    ∃ μ, IsCheapest capacity price μ := by
  obtain ⟨all, h⟩ := finitely_many (f := f) n
  have mem {μ : Fin n → Fin f} : μ ∈ all.filter (IsAssignment capacity ·) ↔ IsAssignment capacity μ := by simp [h]
  obtain ⟨ν, some⟩ := exists_assignment capacity sum
  obtain ⟨μ, a, b⟩ := exists_least (cost price) (List.ne_nil_of_mem (mem.mpr some))
  exact ⟨μ, mem.mp a, fun ν hν => b ν (mem.mpr hν)⟩

theorem Placement.mem_approved (P : Placement K n f) {α i x} : x ∈ P.approved α i ↔ ∀ y, P.trip i x ≤ α * P.trip i y := by
  simp [approved]

theorem Placement.approves_nearest (P : Placement K n f) {α : K} (one : 1 ≤ α) {i z} (nearest : ∀ y, P.trip i z ≤ P.trip i y) :
    z ∈ P.approved α i :=
  P.mem_approved.mpr fun y => by
    have := mul_nonneg (a := α - 1) (b := P.trip i y) (by clear nearest; grind) (P.nonneg _ _)
    have := nearest y; clear nearest; grind
