/-! ## Signs on a region of α

A region is one α or an open interval. It is the set of the values of a quotient at every x > 0, so a polynomial in α
becomes one in x. That is positive if it has no negative coefficient, perhaps after some multiplications by 1 + x. -/

namespace Poly

def mul (d : Int) : Poly → Poly → Poly
  | [], _ => []
  | c :: p, q => (scale d c q).add (Surd.zero :: mul d p q)

def isAlwaysPos (d : Int) : Nat → Poly → Bool
  | 0, _ => false
  | tries + 1, p => isPos d true p && (p.all (·.isNonneg d) || isAlwaysPos d tries (p.add (Surd.zero :: p)))

variable {s x : K} {d : Int}

theorem val_mul (hs : Surd.IsRoot s d) (p q : Poly) : val s x (mul d p q) = val s x p * val s x q := by
  induction p <;> simp only [mul, val, val_add, val_scale hs, Surd.val_zero] <;> grind

theorem of_all_isZero : ∀ {p : Poly}, p.all (·.isZero) → val s x p = 0
  | [], _ => rfl
  | c :: p, h => by
    simp only [List.all_cons, Bool.and_eq_true] at h
    rw [val, Surd.of_isZero h.1, of_all_isZero h.2]; grind

theorem of_all_isNonneg (hs : Surd.IsRoot s d) (pos : 0 < x) :
    ∀ {p : Poly}, p.all (·.isNonneg d) → 0 ≤ val s x p ∧ (isPos d true p → 0 < val s x p)
  | [], _ => by simp [val, isPos]
  | c :: p, h => by
    simp only [List.all_cons, Bool.and_eq_true] at h
    have first := Surd.of_isNonneg hs h.1
    have ⟨rest, strict⟩ := of_all_isNonneg hs pos h.2
    have := mul_nonneg (Std.le_of_lt pos) rest
    refine ⟨by rw [val]; clear h strict; grind, fun lead => ?_⟩
    rw [val]; unfold isPos at lead; split at lead
    · have := mul_pos pos (strict lead); clear h strict lead; grind
    · have := Surd.of_isPos hs lead; clear h strict lead; grind

theorem of_isAlwaysPos (hs : Surd.IsRoot s d) (pos : 0 < x) : ∀ {tries} {p : Poly}, isAlwaysPos d tries p → 0 < val s x p
  | 0, _, h => by simp [isAlwaysPos] at h
  | _ + 1, p, h => by
    simp only [isAlwaysPos, Bool.and_eq_true, Bool.or_eq_true] at h
    rcases h with ⟨lead, all | later⟩
    · exact (of_all_isNonneg hs pos all).2 lead
    · have more := of_isAlwaysPos hs pos later
      simp only [val_add, val, Surd.val_zero] at more
      exact (scale_lt (c := 1 + x) (by grind)).mp (by clear later lead; grind)

end Poly

structure Region where
  root : Int
  top : Poly
  bottom : Poly

namespace Region

def Has (R : Region) (s α x : K) : Prop :=
  Surd.IsRoot s R.root ∧ 0 < x ∧ 0 < R.bottom.val s x ∧ R.top.val s x = R.bottom.val s x * α

def point (d : Int) (a : Fraction) : Region := ⟨d, [a.top], [a.bottom]⟩
def above (d : Int) (a : Fraction) : Region := ⟨d, [a.top, a.bottom], [a.bottom]⟩
def between (d : Int) (a b : Fraction) : Region :=
  ⟨d, [a.top.mul d b.bottom, b.top.mul d a.bottom], [a.bottom.mul d b.bottom, a.bottom.mul d b.bottom]⟩

variable {s α u v : K} {d : Int} {a b : Fraction}

theorem has_point (hs : Surd.IsRoot s d) (ha : a.Is s u) (h : α = u) : ∃ x, (point d a).Has s α x := by
  have ⟨_, _⟩ := ha
  refine ⟨1, hs, ?_, ?_, ?_⟩ <;> (try simp only [point, Poly.val]) <;> grind

theorem has_above (hs : Surd.IsRoot s d) (ha : a.Is s u) (h : u < α) : ∃ x, (above d a).Has s α x := by
  have ⟨_, _⟩ := ha
  refine ⟨α - u, hs, ?_, ?_, ?_⟩ <;> (try simp only [above, Poly.val]) <;> grind

theorem has_between (hs : Surd.IsRoot s d) (ha : a.Is s u) (hb : b.Is s v) (h : u < α ∧ α < v) :
    ∃ x, (between d a b).Has s α x := by
  obtain ⟨x, pos, eq⟩ : ∃ x : K, 0 < x ∧ x * (v - α) = α - u :=
    ⟨(α - u) * (v - α)⁻¹, mul_pos (by grind) (Field.IsOrdered.inv_pos_iff.mpr (by grind)), by
      have : v - α ≠ 0 := by grind
      grind⟩
  have both := mul_pos ha.1 hb.1
  have := mul_pos pos both
  refine ⟨x, hs, pos, ?_, ?_⟩ <;> simp only [between, Poly.val, Surd.val_mul hs, ha.2, hb.2] <;> grind

/-- The value of a polynomial in α. -/
def valueOf (α : K) : List Int → K
  | [] => 0
  | c :: p => c + α * valueOf α p

/-- That value as a quotient of polynomials in x. -/
def quotient (R : Region) : List Int → Poly × Poly
  | [] => ([], [⟨1, 0⟩])
  | [c] => ([⟨c, 0⟩], [⟨1, 0⟩])
  | c :: p => let (top, bottom) := R.quotient p; let bottom := R.bottom.mul R.root bottom
    ((bottom.scale R.root ⟨c, 0⟩).add (R.top.mul R.root top), bottom)

theorem of_quotient {R : Region} {x : K} (h : R.Has s α x) (p : List Int) :
    0 < (R.quotient p).2.val s x ∧ (R.quotient p).1.val s x = (R.quotient p).2.val s x * valueOf α p := by
  have whole (c : Int) : Surd.val s ⟨c, 0⟩ = c := by simp only [Surd.val, Ring.intCast_zero]; grind
  fun_induction quotient R p
  · simp only [Poly.val, valueOf, Surd.val_one]; grind
  · simp only [Poly.val, valueOf, Surd.val_one]; rw [whole]; clear whole; grind
  next top bottom eq _ ih =>
    rw [eq] at ih
    simp +zetaDelta only [Poly.val_add, Poly.val_mul h.1, Poly.val_scale h.1, whole, valueOf, h.2.2.2] at ih ⊢
    exact ⟨mul_pos h.2.2.1 ih.1, by rw [ih.2]; clear whole ih eq; grind⟩

def isNonneg (R : Region) (p : Poly) : Bool := p.all (·.isZero) || p.isAlwaysPos R.root 200

/-- Whether `top / bottom` is at least `floor` on the region. -/
def isAtLeast (R : Region) (floor : Fraction) (top bottom : List Int) : Bool :=
  let (p, q) := (R.quotient top, R.quotient bottom)
  R.isNonneg (((p.1.mul R.root q.2).scale R.root floor.bottom).add ((q.1.mul R.root p.2).scale R.root floor.top).neg)

theorem of_isAtLeast {R : Region} {x : K} (h : R.Has s α x) {floor : Fraction} (is : floor.Is s u) {top bottom}
    (test : R.isAtLeast floor top bottom) : valueOf α bottom * u ≤ valueOf α top := by
  have ⟨p, hp⟩ := of_quotient h top; have ⟨q, hq⟩ := of_quotient h bottom
  have sign {p : Poly} (test : R.isNonneg p) : 0 ≤ p.val s x := (Bool.or_eq_true_iff.mp test).elim
    (fun zero => by rw [Poly.of_all_isZero zero]; exact Std.le_refl _) fun pos => Std.le_of_lt (Poly.of_isAlwaysPos h.1 h.2.1 pos)
  have more := sign test
  simp only [Poly.val_add, Poly.val_neg, Poly.val_scale h.1, Poly.val_mul h.1, hp, hq, is.2] at more
  exact (scale_le (mul_pos is.1 (mul_pos p q))).mp (by clear sign test hp hq; grind)

end Region

/-! ## Polynomials in α, in the place of the numbers a + b√d

The parts on ε and on lower bounds are read a second time with these. -/

namespace Curve

abbrev Surd := List Int

namespace Surd

abbrev Root := Region
abbrev zero : Surd := []
def val (α : K) (p : Surd) : K := Region.valueOf α p

def add : Surd → Surd → Surd
  | [], q => q
  | p, [] => p
  | a :: p, b :: q => (a + b) :: add p q

def times (c : Int) (p : Surd) : Surd := p.map (c * ·)
def neg (p : Surd) : Surd := times (-1) p

def mul (R : Region) : Surd → Surd → Surd
  | [], _ => []
  | [c], q => times c q
  | c :: p, q => (times c q).add (0 :: mul R p q)

def vanishes (R : Region) (p : Surd) : Bool := p.all (· == 0) || (R.quotient p).1.all (·.isZero)
def isPos (R : Region) (p : Surd) : Bool := (R.quotient p).1.isAlwaysPos R.root 200
def isNonneg (R : Region) (p : Surd) : Bool := p.vanishes R || p.isPos R

/-- `α` lies in the region. -/
def IsRoot (α : K) (R : Region) : Prop := ∃ s x, R.Has s α x

variable {α : K} {R : Region} {p q : Surd}

@[simp] theorem val_zero : val α zero = 0 := rfl
@[simp] theorem val_add : (p.add q).val α = p.val α + q.val α := by
  fun_induction add p q <;> simp only [val, Region.valueOf, Ring.intCast_add] at * <;> grind

theorem val_times (c : Int) : (times c p).val α = c * p.val α := by
  induction p <;> simp only [times, List.map, val, Region.valueOf, Ring.intCast_mul] at * <;> grind

@[simp] theorem val_neg : p.neg.val α = -p.val α := by
  rw [neg, val_times, Ring.intCast_neg, Ring.intCast_one]; grind

theorem val_mul (_ : IsRoot α R) : (p.mul R q).val α = p.val α * q.val α := by
  fun_induction mul R p q <;> (try simp only [val_add, val_times]) <;> simp only [val, Region.valueOf, Ring.intCast_zero] at * <;> grind

theorem of_vanishes : IsRoot α R → p.vanishes R → p.val α = 0
  | ⟨s, x, has⟩, h => by
    rcases Bool.or_eq_true_iff.mp h with zero | zero <;> clear h
    · induction p with
      | nil => rfl
      | cons c p ih =>
        simp only [List.all_cons, Bool.and_eq_true, beq_iff_eq] at zero
        have := ih zero.2
        simp only [val, Region.valueOf, zero.1, Ring.intCast_zero] at this ⊢; clear ih zero; grind
    · have ⟨pos, eq⟩ := Region.of_quotient has p
      rw [Poly.of_all_isZero zero] at eq
      exact (Field.of_mul_eq_zero eq.symm).resolve_left (by clear eq zero; grind)

theorem of_isPos : IsRoot α R → p.isPos R → 0 < p.val α
  | ⟨s, x, has⟩, h => by
    have ⟨pos, eq⟩ := Region.of_quotient has p
    have := Poly.of_isAlwaysPos has.1 has.2.1 h
    exact (scale_lt pos).mp (by rw [val, ← eq, Semiring.mul_zero]; exact this)

theorem of_isNonneg (hs : IsRoot α R) (h : p.isNonneg R) : 0 ≤ p.val α := by
  rcases Bool.or_eq_true_iff.mp h with h | h
  · rw [of_vanishes hs h]; exact Std.le_refl _
  · exact Std.le_of_lt (of_isPos hs h)

end Surd

structure Fraction where
  top : Surd
  bottom : Surd

def Fraction.Is (q : Fraction) (α x : K) : Prop := 0 < q.bottom.val α ∧ q.top.val α = q.bottom.val α * x

theorem Fraction.Is.le {q : Fraction} {α x : K} (h : q.Is α x) (a b : K) :
    q.bottom.val α * a ≤ q.top.val α * b ↔ a ≤ x * b := by
  rw [h.2, Semiring.mul_assoc, scale_le h.1]
