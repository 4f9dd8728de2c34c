/-! ## Polynomials in a small ε -/

abbrev Poly := List Surd

namespace Poly

def val (s ε : K) : Poly → K
  | [] => 0
  | c :: p => c.val s + ε * val s ε p

def add : Poly → Poly → Poly
  | [], q => q
  | p, [] => p
  | a :: p, b :: q => a.add b :: add p q

def neg (p : Poly) : Poly := p.map Surd.neg
def scale (d : Surd.Root) (c : Surd) (p : Poly) : Poly := p.map (Surd.mul d c)

/-- Whether it is positive, or if not `strict` zero, for every small ε. -/
def isPos (d : Surd.Root) (strict : Bool) : Poly → Bool
  | [] => !strict
  | c :: p => if c.vanishes d then isPos d strict p else c.isPos d

/-- Whether `paid / best` tends to at least the bound. -/
def reaches (d : Surd.Root) (bound : Fraction) : (paid best : Poly) → Bool
  | [], _ => false
  | p :: paid, best =>
    let b := best.headD Surd.zero
    if p.vanishes d && b.vanishes d then reaches d bound paid best.tail
    else p.isPos d && b.isNonneg d && bound.bottom.isNonneg d &&
      ((bound.bottom.mul d p).add (bound.top.mul d b).neg).isNonneg d

variable {s ε : K} {d : Surd.Root}

@[simp] theorem val_add (p q : Poly) : val s ε (add p q) = val s ε p + val s ε q := by
  fun_induction add p q <;> simp only [val, Surd.val_add] <;> grind

@[simp] theorem val_neg (p : Poly) : val s ε (neg p) = -val s ε p := by
  induction p <;> simp only [neg, List.map, val, Surd.val_neg] at * <;> grind

theorem val_scale (hs : Surd.IsRoot s d) (c) (p : Poly) : val s ε (scale d c p) = c.val s * val s ε p := by
  induction p <;> simp only [scale, List.map, val, Surd.val_mul hs] at * <;> grind

theorem bounded (s : K) : ∀ p : Poly, Bounded fun ε => val s ε p
  | [] => .const 0
  | _ :: p => (Bounded.const _).add (.mul (g := fun ε => ε) ⟨1, fun _ _ _ => by grind⟩ (bounded s p))

theorem of_isPos (hs : Surd.IsRoot s d) {strict} : ∀ {p : Poly}, isPos d strict p →
    Eventually fun ε => 0 ≤ val s ε p ∧ (strict → 0 < val s ε p)
  | [], h => .always fun _ => by simp_all [isPos, val]
  | c :: p, h => by
    unfold isPos at h; split at h
    · refine (of_isPos hs h).mono fun ε pos ⟨a, b⟩ => ?_
      rw [val, Surd.of_vanishes hs ‹_›, AddCommMonoid.zero_add]
      exact ⟨mul_nonneg (Std.le_of_lt pos) a, fun h => mul_pos pos (b h)⟩
    · exact ((bounded s p).eventually_pos (Surd.of_isPos hs h)).mono fun _ _ h => ⟨Std.le_of_lt h, fun _ => h⟩

theorem of_reaches (hs : Surd.IsRoot s d) {bound : Fraction} {r : K} (below : bound.bottom.val s * r < bound.top.val s) :
    ∀ {paid best : Poly}, reaches d bound paid best → Eventually fun ε => r * val s ε best < val s ε paid
  | [], _, h => by simp [reaches] at h
  | p :: paid, best, h => by
    have parts (ε : K) : val s ε best = (best.headD Surd.zero).val s + ε * val s ε best.tail := by
      cases best <;> simp [val]; grind
    simp only [reaches, Bool.and_eq_true] at h
    generalize best.headD Surd.zero = b at h parts
    split at h
    next zero =>
      refine (of_reaches hs below h).mono fun ε pos less => ?_
      have := (scale_lt pos).mpr less
      rw [parts, val, Surd.of_vanishes hs zero.1, Surd.of_vanishes hs zero.2]; clear parts h; grind
    next =>
      simp only [Bool.and_eq_true] at h
      have hp := Surd.of_isPos hs h.1.1.1; have hb := Surd.of_isNonneg hs h.1.1.2
      have hbottom := Surd.of_isNonneg hs h.1.2; have enough := Surd.of_isNonneg hs h.2
      simp only [Surd.val_add, Surd.val_neg, Surd.val_mul hs] at enough
      have lead : 0 < p.val s - r * b.val s := by
        clear parts h
        by_cases zero : b.val s = 0
        · rw [zero]; grind
        · apply byContradiction; intro _
          have := (scale_lt (c := b.val s) (by grind)).mpr below
          have := mul_nonneg (b := r * b.val s - p.val s) hbottom (by grind)
          grind
      refine (((bounded s paid).add ((Bounded.const (-r)).mul (bounded s best.tail))).eventually_pos lead).mono ?_
      intro ε _ _; rw [parts, val]; clear parts h; grind

end Poly
