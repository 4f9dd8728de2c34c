/-! ## Sums, and the numbers a + b√d -/

attribute [local instance] Ring.intCast
open OrderedRing (mul_nonneg mul_pos)

theorem Placement.nonneg (P : Placement K n f) (p q) : 0 ≤ P.d p q := by
  have := P.triangle p q p; have := P.self p; have := P.symm p q; grind

theorem scale_le {a b c : K} (h : 0 < c) : c * a ≤ c * b ↔ a ≤ b := Field.IsOrdered.mul_le_mul_iff_of_pos_left h
theorem scale_lt {a b c : K} (h : 0 < c) : c * a < c * b ↔ a < b := Field.IsOrdered.mul_lt_mul_iff_of_pos_left h

def sumOver {ι : Type} (l : List ι) (g : ι → K) : K := l.foldr (fun i sum => g i + sum) 0

@[simp] theorem sumOver_nil {ι : Type} (g : ι → K) : sumOver [] g = 0 := rfl
@[simp] theorem sumOver_cons {ι : Type} (a) (l : List ι) (g : ι → K) : sumOver (a :: l) g = g a + sumOver l g := rfl
theorem cost_eq (price : Fin n → Fin f → K) (μ) : cost price μ = sumOver (List.finRange n) fun i => price i (μ i) := rfl

theorem sumOver_perm {ι : Type} {l m : List ι} (h : l.Perm m) (g : ι → K) : sumOver l g = sumOver m g := by
  induction h <;> (try simp only [sumOver_cons]) <;> grind

structure Surd where
  a : Int
  b : Int
  deriving DecidableEq

namespace Surd

abbrev Root := Int
abbrev zero : Surd := ⟨0, 0⟩
def val (s : K) (x : Surd) : K := x.a + x.b * s
def add (x y : Surd) : Surd := ⟨x.a + y.a, x.b + y.b⟩
def neg (x : Surd) : Surd := ⟨-x.a, -x.b⟩
def mul (d : Int) (x y : Surd) : Surd := ⟨x.a * y.a + x.b * y.b * d, x.a * y.b + x.b * y.a⟩
def isZero (x : Surd) : Bool := x.a = 0 && x.b = 0
def vanishes (_ : Int) (x : Surd) : Bool := x.isZero
def isPos (d : Int) (x : Surd) : Bool :=
  (0 < x.a && (0 ≤ x.b || x.b * x.b * d < x.a * x.a)) || (0 < x.b && x.a * x.a < x.b * x.b * d)
def isNonneg (d : Int) (x : Surd) : Bool := x.isZero || x.isPos d

/-- `s` is √d. -/
def IsRoot (s : K) (d : Int) : Prop := 0 ≤ s ∧ s * s = d

variable {s : K} {d : Int} {x y : Surd}

@[simp] theorem val_zero : val s ⟨0, 0⟩ = 0 := by simp only [val, Ring.intCast_zero]; grind
@[simp] theorem val_one : val s ⟨1, 0⟩ = 1 := by simp only [val, Ring.intCast_zero, Ring.intCast_one]; grind
@[simp] theorem val_add : (x.add y).val s = x.val s + y.val s := by simp only [val, add, Ring.intCast_add]; grind
@[simp] theorem val_neg : x.neg.val s = -x.val s := by simp only [val, neg, Ring.intCast_neg]; grind

theorem val_mul (h : IsRoot s d) : (x.mul d y).val s = x.val s * y.val s := by
  simp only [val, mul, Ring.intCast_add, Ring.intCast_mul, ← h.2]; grind

theorem of_isZero (h : x.isZero) : x.val s = 0 := by
  cases x; simp [isZero] at h; simp [h]

theorem of_vanishes (_ : IsRoot s d) (h : x.vanishes d) : x.val s = 0 := of_isZero h

theorem dominates {u v : K} (hu : 0 ≤ u) (h : v * v < u * u) : 0 < u + v := by
  apply byContradiction; intro _
  have := mul_nonneg (a := -(u + v)) (b := u - v) (by grind) (by grind)
  grind

theorem of_isPos (hs : IsRoot s d) (h : x.isPos d) : 0 < x.val s := by
  have square : ((x.b * x.b * d : Int) : K) = (x.b * s) * (x.b * s) := by
    simp only [Ring.intCast_mul, ← hs.2]; grind
  have less {a b : Int} (h : a < b) : (a : K) < b := by
    have := OrderedRing.pos_intCast_of_pos (R := K) (b - a) (by omega)
    rw [Ring.intCast_sub] at this; grind
  have root (h : 0 ≤ x.b) := mul_nonneg (OrderedRing.nonneg_intCast_of_nonneg (R := K) _ h) hs.1
  simp only [isPos, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq] at h
  unfold val
  rcases h with ⟨ha, hb | hb⟩ | ⟨hb, ha⟩
  · have := OrderedRing.pos_intCast_of_pos (R := K) _ ha; have := root hb; grind
  · have h := less hb; rw [square, Ring.intCast_mul] at h
    exact dominates (OrderedRing.nonneg_intCast_of_nonneg _ (by omega)) h
  · have h := less ha; rw [square, Ring.intCast_mul] at h
    rw [Semiring.add_comm]; exact dominates (root (by omega)) h

theorem of_isNonneg (hs : IsRoot s d) (h : x.isNonneg d) : 0 ≤ x.val s := by
  rcases Bool.or_eq_true_iff.mp h with h | h
  · rw [of_isZero h]; exact Std.le_refl _
  · exact Std.le_of_lt (of_isPos hs h)

end Surd

/-- A quotient of two surds. -/
structure Fraction where
  top : Surd
  bottom : Surd

def Fraction.Is (q : Fraction) (s x : K) : Prop := 0 < q.bottom.val s ∧ q.top.val s = q.bottom.val s * x

theorem Fraction.Is.le {q : Fraction} {s x : K} (h : q.Is s x) (a b : K) :
    q.bottom.val s * a ≤ q.top.val s * b ↔ a ≤ x * b := by
  rw [h.2, Semiring.mul_assoc, scale_le h.1]

theorem Fraction.Is.le_of_test {p q : Fraction} {s x y : K} {d} (hx : p.Is s x) (hy : q.Is s y) (root : Surd.IsRoot s d)
    (test : ((q.top.mul d p.bottom).add (p.top.mul d q.bottom).neg).isNonneg d) : x ≤ y := by
  have h := Surd.of_isNonneg root test
  simp only [Surd.val_add, Surd.val_neg, Surd.val_mul root, hx.2, hy.2] at h
  exact (scale_le (mul_pos hx.1 hy.1)).mp (by grind)

theorem Fraction.Is.one_le {q : Fraction} {s x : K} {d} (h : q.Is s x) (root : Surd.IsRoot s d)
    (test : (q.top.add q.bottom.neg).isNonneg d) : 1 ≤ x := by
  have more := Surd.of_isNonneg root test
  simp only [Surd.val_add, Surd.val_neg, h.2] at more
  exact (scale_le h.1).mp (by grind)

/-- Compares numerals of `K` with the values of surds. -/
macro "numbers" : tactic => `(tactic| (
  try simp only [Surd.IsRoot, Fraction.Is, Surd.val, Ring.intCast_neg, Ring.intCast_ofNat]
  all_goals grind))

/-- Each member with each later one. -/
def ordered {α : Type} : List α → List (α × α)
  | [] => []
  | x :: l => l.map (x, ·) ++ ordered l

theorem pairwise_of_ordered {α : Type} {R : α → α → Prop} {l : List α} (h : ∀ p ∈ ordered l, R p.1 p.2) : l.Pairwise R := by
  induction l with
  | nil => simp
  | cons x l ih =>
    simp only [ordered, List.forall_mem_append, List.forall_mem_map] at h
    exact List.pairwise_cons.mpr ⟨h.1, ih h.2⟩

theorem ordered_of_pairwise {α : Type} {R : α → α → Prop} {l : List α} (h : l.Pairwise R) : ∀ p ∈ ordered l, R p.1 p.2 := by
  induction h with
  | nil => simp [ordered]
  | cons first _ ih => simpa only [ordered, List.forall_mem_append, List.forall_mem_map] using And.intro first ih
