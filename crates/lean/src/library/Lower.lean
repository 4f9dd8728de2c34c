/-! ## Checking a lower bound -/

inductive Check
  | le (p q : Poly)
  | lt (p q : Poly)
  | beats (paid best : Poly)
  | is (b : Bool)

def Check.test (d : Surd.Root) (bound : Fraction) : Check → Bool
  | le p q => Poly.isPos d false (q.add p.neg)
  | lt p q => Poly.isPos d true (q.add p.neg)
  | beats paid best => Poly.reaches d bound paid best
  | is b => b

def Check.Holds (s ε r : K) : Check → Prop
  | le p q => Poly.val s ε p ≤ Poly.val s ε q
  | lt p q => Poly.val s ε p < Poly.val s ε q
  | beats paid best => r * Poly.val s ε best < Poly.val s ε paid
  | is b => b

theorem Check.sound {s r : K} {d} {bound : Fraction} (hs : Surd.IsRoot s d) (below : bound.bottom.val s * r < bound.top.val s) :
    ∀ {c : Check}, c.test d bound → Eventually fun ε => c.Holds s ε r
  | le _ _, h | lt _ _, h => (Poly.of_isPos hs h).mono fun _ _ h => by simp [Holds] at h ⊢; grind
  | beats _ _, h => Poly.of_reaches hs below h
  | is _, h => .always fun _ => h

/-- One agent of an answer: her report, her seat, her site, her nearest facility and her better seat. -/
structure Entry (f : Nat) where
  report : Report f
  seat : Fin f
  site : Nat
  nearest : Fin f
  best : Fin f
  deriving DecidableEq

/-- The distances between some sites, of which the first `f` are the facilities, with the assignments
that they answer. -/
structure Answers (f : Nat) where
  distances : List (List Poly)
  positions : List Poly
  cases : List (List (Entry f))

structure Claim (f : Nat) where
  root : Surd.Root
  space : Space
  ranks : Bool
  alpha : Option Fraction
  bound : Fraction
  capacity : Fin f → Nat
  gaps : Option (List (List Poly))

def entryOf (table : List (List Poly)) (p q : Nat) : Poly := (table.getD p []).getD q []

theorem map_entries (g : Poly → K) (table : List (List Poly))
    (square : ((List.finRange f).map fun (x : Fin f) => (List.finRange f).map fun (y : Fin f) => entryOf table x y) = table) :
    ((List.finRange f).map fun (x : Fin f) => (List.finRange f).map fun (y : Fin f) => g (entryOf table x y)) = table.map (·.map g) := by
  conv => rhs; rw [← square]
  simp [Function.comp_def]

namespace Answers

variable (C : Claim f) (A : Answers f)

def between (p q : Nat) : Poly := entryOf A.distances p q
def sites := List.range A.distances.length

def metricChecks : List Check :=
  .is (f ≤ A.distances.length) :: A.sites.flatMap fun p => .le (A.between p p) [] :: A.sites.flatMap fun q =>
    .le (A.between p q) (A.between q p) :: (if p = q then .is true else if p < f ∧ q < f then .lt [] (A.between p q) else .is true) ::
    A.sites.map fun r => .le (A.between p r) ((A.between p q).add (A.between q r))

def lineChecks : List Check := A.sites.flatMap fun p => A.sites.flatMap fun q =>
  let step := (A.positions.getD p []).add (A.positions.getD q []).neg
  let length := if Poly.isPos C.root false step then step else step.neg
  [.le (A.between p q) length, .le length (A.between p q),
    if C.space matches .orderedLine ∧ p < q ∧ q < f then .lt step [] else .is true]

def gapChecks : List Check := C.gaps.toList.flatMap fun gaps => (List.finRange f).flatMap fun (x : Fin f) =>
  (List.finRange f).flatMap fun (y : Fin f) => [.le (A.between x y) (entryOf gaps x y), .le (entryOf gaps x y) (A.between x y)]

def approvalChecks (α : Fraction) (e : Entry f) : List Check :=
  let far (x : Fin f) := Poly.scale C.root α.bottom (A.between e.site x)
  let reach (y : Fin f) := Poly.scale C.root α.top (A.between e.site y)
  .is (e.report.approves = (List.finRange f).filter (· ∈ e.report.approves)) :: (List.finRange f).flatMap fun x =>
    if x ∈ e.report.approves then (List.finRange f).map fun y => .le (far x) (reach y) else [.lt (reach e.nearest) (far x)]

def entryChecks (e : Entry f) : List Check :=
  .is (e.site < A.distances.length) :: .is (e.report.ranking.isPerm (if C.ranks then List.finRange f else [])) ::
    ((ordered e.report.ranking).map (fun (x, y) => .le (A.between e.site x.val) (A.between e.site y.val)) ++
    match C.alpha with | some α => A.approvalChecks C α e | none => [.is e.report.approves.isEmpty])

def total (seat : Entry f → Fin f) (es : List (Entry f)) : Poly := es.foldr (fun e => (A.between e.site (seat e)).add) []

def caseChecks (es : List (Entry f)) : List Check :=
  .beats (A.total (·.seat) es) (A.total (·.best) es) ::
    .is ((List.finRange f).all fun x => es.countP (·.best = x) = C.capacity x) :: es.flatMap (A.entryChecks C)

def checks : List Check :=
  A.metricChecks ++ (if C.space matches .general then [] else A.lineChecks C) ++ A.gapChecks C ++ A.cases.flatMap (A.caseChecks C)

def test : Bool := (A.checks C).all (·.test C.root C.bound)

end Answers

/-- Whether, however these agents take the free seats, some list has just their reports and seats. -/
def covers (reports : Fin n → Report f) : List (Fin n) → (Fin f → Nat) → List (List (Entry f)) → Bool
  | [], _, live => live.any List.isEmpty
  | i :: rest, free, live => (List.finRange f).all fun x => free x == 0 ||
    covers reports rest (fun y => if y = x then free y - 1 else free y)
      (live.filterMap fun es => (es.find? fun e => e.seat = x && e.report = reports i).map es.erase)

theorem of_covers (reports : Fin n → Report f) (μ : Fin n → Fin f) (agents : List (Fin n)) :
    ∀ free live, covers reports agents free live → agents.Nodup → (∀ x, agents.countP (μ · = x) ≤ free x) →
    ∃ es ∈ live, ∃ e : Fin n → Entry f, (agents.map e).Perm es ∧ ∀ i ∈ agents, (e i).seat = μ i ∧ (e i).report = reports i := by
  induction agents with
  | nil =>
    intro _ live h _ _
    exact ⟨[], by simpa [covers] using h, fun i => ⟨reports i, μ i, 0, μ i, μ i⟩, by simp⟩
  | cons i rest ih =>
    intro free live h nodup room
    have ⟨fresh, nodup⟩ := List.nodup_cons.mp nodup
    have seat := room (μ i)
    simp only [covers, List.all_eq_true, Bool.or_eq_true, beq_iff_eq] at h
    simp only [List.countP_cons, decide_true, if_true] at seat
    obtain ⟨left, mem, e, perm, fit⟩ := ih _ _ ((h (μ i) (by simp)).resolve_left (by omega)) nodup fun x => by
      have := room x; simp only [List.countP_cons, decide_eq_true_eq] at this; clear h ih room; grind
    simp only [List.mem_filterMap, Option.map_eq_some_iff] at mem
    obtain ⟨es, mem, own, found, rfl⟩ := mem
    have other (j) (hj : j ∈ rest) : (if j = i then own else e j) = e j := if_neg fun (h : j = i) => fresh (h ▸ hj)
    refine ⟨es, mem, fun j => if j = i then own else e j, ?_, List.forall_mem_cons.mpr ⟨?_, fun j hj => ?_⟩⟩
    · rw [List.map_cons, if_pos rfl, List.map_congr_left other]
      exact (perm.cons own).trans (List.perm_cons_erase (List.mem_of_find?_eq_some found)).symm
    · simpa using List.find?_some found
    · simpa only [other j hj] using fit j hj

def Claim.HasAlpha (C : Claim f) (s : K) (α : Option K) : Prop :=
  match C.alpha, α with | some q, some α => q.Is s α | none, none => True | _, _ => False

section
variable {C : Claim f} {A : Answers f} {s ε r u : K}

def siteOf (e : Fin n → Entry f) : Point n f → Nat
  | .agent i => (e i).site
  | .facility x => x

theorem Answers.placement (unit : 0 < u) (metric : ∀ c ∈ A.metricChecks, c.Holds s ε r) (e : Fin n → Entry f)
    (within : ∀ i, (e i).site < A.distances.length) :
    (∀ p, siteOf e p ∈ A.sites) ∧
    ∃ P : Placement K n f, ∀ p q, P.d p q = u * Poly.val s ε (A.between (siteOf e p) (siteOf e q)) := by
  simp only [metricChecks, List.forall_mem_cons, List.forall_mem_flatMap, List.forall_mem_map] at metric
  have size : f ≤ A.distances.length := by simpa [Check.Holds] using metric.1
  have mem (p) : siteOf e p ∈ A.sites := by cases p <;> simp [sites, siteOf, within]; omega
  have pair (p q) := (metric.2 _ (mem p)).2 _ (mem q)
  have triangle (p q t) := (pair p q).2.2 _ (mem t)
  simp only [Check.Holds, Poly.val_add] at triangle
  refine ⟨mem, ⟨fun p q => u * Poly.val s ε (A.between (siteOf e p) (siteOf e q)), fun p => ?_, fun p q => ?_, fun p q t => ?_, fun x y ne => ?_⟩, fun _ _ => rfl⟩
  · have low : Poly.val s ε (A.between (siteOf e p) (siteOf e p)) ≤ 0 := (metric.2 _ (mem p)).1
    have := triangle p p p
    have : Poly.val s ε (A.between (siteOf e p) (siteOf e p)) = 0 := by clear metric pair triangle mem within; grind
    rw [this, Semiring.mul_zero]
  · exact congrArg _ (Std.le_antisymm (pair p q).1 (pair q p).1)
  · rw [← Semiring.left_distrib, scale_le unit]; exact triangle p q t
  · have := (pair (.facility x) (.facility y)).2.1
    simp only [siteOf, Fin.val_inj, ne, Fin.is_lt, and_self, if_true, if_false] at this
    exact mul_pos unit this

theorem Answers.liesIn (unit : 0 < u) (line : ∀ c ∈ A.lineChecks C, c.Holds s ε r) {e : Fin n → Entry f}
    (mem : ∀ p, siteOf e p ∈ A.sites) {P : Placement K n f}
    (eq : ∀ p q, P.d p q = u * Poly.val s ε (A.between (siteOf e p) (siteOf e q))) : P.LiesIn C.space := by
  simp only [lineChecks, List.forall_mem_cons, List.forall_mem_flatMap] at line
  refine .inr ⟨fun p => u * Poly.val s ε (A.positions.getD (siteOf e p) []), fun p q => ?_, fun space x y less => ?_⟩
  · have h := line _ (mem p) _ (mem q)
    have h := Std.le_antisymm (α := K) h.1 h.2.1
    rw [eq, h]; clear line eq mem h
    split <;> simp only [Poly.val_add, Poly.val_neg] <;> grind
  · have h := (line _ (mem (.facility x)) _ (mem (.facility y))).2.2.1
    simp only [space, siteOf, Fin.lt_def.mp less, Fin.is_lt, and_self, if_true, Check.Holds, Poly.val_add, Poly.val_neg, Poly.val] at h
    rw [scale_lt unit]; simp only [siteOf]; clear line eq mem; grind

theorem Answers.fits (hs : Surd.IsRoot s C.root) (unit : 0 < u) {α} (hα : C.HasAlpha s α) {e : Fin n → Entry f}
    (each : ∀ i, ∀ c ∈ A.entryChecks C (e i), c.Holds s ε r) {P : Placement K n f}
    (eq : ∀ i x, P.trip i x = u * Poly.val s ε (A.between (e i).site x.val)) : P.Fits C.ranks α fun i => (e i).report := by
  intro i
  have h := each i
  simp only [entryChecks, List.forall_mem_cons, List.forall_mem_append, List.forall_mem_map] at h
  obtain ⟨-, perm, ranked, approved⟩ := h
  have perm := List.isPerm_iff.mp perm
  constructor
  · split
    · exact ⟨by simpa [*] using perm, pairwise_of_ordered fun p hp => by rw [eq, eq, scale_le unit]; exact ranked p hp⟩
    · next no => simpa [no] using perm
  · unfold Claim.HasAlpha at hα
    split at hα
    next q α some =>
      simp only [some, approvalChecks, List.forall_mem_cons, List.forall_mem_flatMap] at approved
      have test (x y) : P.trip i x ≤ α * P.trip i y ↔
          q.bottom.val s * Poly.val s ε (A.between (e i).site x.val) ≤ q.top.val s * Poly.val s ε (A.between (e i).site y.val) := by
        rw [hα.le, eq, eq, CommSemiring.mul_left_comm, scale_le unit]
      refine (_root_.of_decide_eq_true approved.1).trans (List.filter_congr fun x hx => ?_)
      have h := approved.2 x hx
      simp only [decide_eq_decide, test]
      split at h <;> simp only [List.forall_mem_map, List.forall_mem_singleton, Check.Holds, Poly.val_scale hs] at h
      · exact iff_of_true ‹_› fun y => h y (by simp)
      · exact iff_of_false ‹_› fun all => Std.not_le.mpr h (all _)
    next none => simpa [none, Check.Holds] using approved
    next => exact hα.elim

theorem Answers.val_total (seat : Entry f → Fin f) (e : Fin n → Entry f) {es} (perm : ((List.finRange n).map e).Perm es)
    {P : Placement K n f} (eq : ∀ i x, P.trip i x = u * Poly.val s ε (A.between (e i).site x.val)) :
    cost P.trip (fun i => seat (e i)) = u * Poly.val s ε (A.total seat es) := by
  have sum (es : List (Entry f)) : u * Poly.val s ε (A.total seat es) = sumOver es fun e => u * Poly.val s ε (A.between e.site (seat e)) := by
    induction es with
    | nil => exact Semiring.mul_zero u
    | cons a es ih => rw [sumOver_cons, ← ih, ← Semiring.left_distrib, ← Poly.val_add]; rfl
  rw [sum, ← sumOver_perm perm]
  simp only [cost, sumOver, List.foldr_map, eq]

/-- `u` scales the whole numbers of the answers to the profile's distances. -/
theorem lower_bound (C : Claim f) (reports : Fin n → Report f) (all : List (Answers f)) (α : Option K) (s u r : K)
    (hs : Surd.IsRoot s C.root) (unit : 0 < u) (hα : C.HasAlpha s α) (below : C.bound.bottom.val s * r < C.bound.top.val s)
    (tested : ∀ A ∈ all, A.test C) (covered : covers reports (List.finRange n) C.capacity (all.flatMap (·.cases))) :
    ∃ ε : K, 0 < ε ∧ ∀ μ, IsAssignment C.capacity μ → ∃ P : Placement K n f, P.LiesIn C.space ∧ P.Fits C.ranks α reports ∧
      (∀ gaps ∈ C.gaps, P.gaps = (List.finRange f).map fun (x : Fin f) => (List.finRange f).map fun (y : Fin f) => u * Poly.val s ε (entryOf gaps x y)) ∧
      ∃ o, IsAssignment C.capacity o ∧ r * cost P.trip o < cost P.trip μ := by
  obtain ⟨ε, pos, holds⟩ := Eventually.all fun A hA => Eventually.all fun c hc =>
    Check.sound hs below (List.all_eq_true.mp (tested A hA) c hc)
  refine ⟨ε, pos, fun μ hμ => ?_⟩
  obtain ⟨es, mem, e, perm, fit⟩ := of_covers reports μ _ _ _ covered (List.nodup_finRange n) fun x => Nat.le_of_eq (hμ x)
  obtain ⟨A, hA, mem⟩ := List.mem_flatMap.mp mem
  have h := holds ε pos (Std.le_refl ε) A hA
  simp only [Answers.checks, Answers.caseChecks, List.forall_mem_append, List.forall_mem_flatMap, List.forall_mem_cons] at h
  obtain ⟨⟨⟨metric, line⟩, gaps⟩, cases⟩ := h
  obtain ⟨beats, seated, each⟩ := cases es mem
  have each (i) := each (e i) (perm.subset (List.mem_map_of_mem (List.mem_finRange i)))
  obtain ⟨sites, P, eq⟩ := Answers.placement unit metric e fun i => of_decide_eq_true (each i _ List.mem_cons_self)
  have trip (i x) := eq (.agent i) (.facility x)
  obtain rfl : (fun i => (e i).seat) = μ := funext fun i => (fit i (by simp)).1
  obtain rfl : (fun i => (e i).report) = reports := funext fun i => (fit i (by simp)).2
  refine ⟨P, ?_, Answers.fits hs unit hα each trip, fun table some => ?_, fun i => (e i).best, fun x => ?_, ?_⟩
  · by_cases general : C.space = .general
    · exact .inl general
    · exact Answers.liesIn unit (by cases h : C.space <;> simp_all only [not_true_eq_false, if_false, reduceCtorEq] <;> exact line) sites eq
  · simp only [Answers.gapChecks, Option.mem_def.mp some, Option.toList, List.forall_mem_flatMap, List.forall_mem_cons] at gaps
    refine List.map_congr_left fun x hx => List.map_congr_left fun y hy => ?_
    have h := gaps.1 x hx y hy
    exact (eq _ _).trans (congrArg _ (Std.le_antisymm h.1 h.2.1))
  · have h := _root_.of_decide_eq_true (List.all_eq_true.mp seated x (by simp))
    rw [← h, ← perm.countP_eq, List.countP_map]; rfl
  · rw [Answers.val_total (·.best) e perm trip, Answers.val_total (·.seat) e perm trip, CommSemiring.mul_left_comm, scale_lt unit]
    exact beats

end
