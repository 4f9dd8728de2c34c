/-! ## Polynomials in a small ε -/

def Eventually (Q : K → Prop) : Prop := ∃ δ, 0 < δ ∧ ∀ ε, 0 < ε → ε ≤ δ → Q ε

theorem Eventually.mono {Q R : K → Prop} (h : Eventually Q) (step : ∀ ε, 0 < ε → Q ε → R ε) : Eventually R :=
  let ⟨δ, pos, h⟩ := h; ⟨δ, pos, fun ε a b => step ε a (h ε a b)⟩

theorem Eventually.always {Q : K → Prop} (h : ∀ ε, Q ε) : Eventually Q := ⟨1, by grind, fun ε _ _ => h ε⟩

theorem Eventually.all {ι : Type} {Q : ι → K → Prop} :
    ∀ {l : List ι}, (∀ a ∈ l, Eventually (Q a)) → Eventually fun ε => ∀ a ∈ l, Q a ε
  | [], _ => .always (by simp)
  | a :: l, h => by
    obtain ⟨δ, _, first⟩ := h a (by simp)
    obtain ⟨γ, _, rest⟩ := Eventually.all (Q := Q) (l := l) fun b hb => h b (by simp [hb])
    obtain ⟨m, pos, _, _⟩ : ∃ m, 0 < m ∧ m ≤ δ ∧ m ≤ γ := if _ : δ ≤ γ then ⟨δ, by grind⟩ else ⟨γ, by grind⟩
    exact ⟨m, pos, fun ε a b => List.forall_mem_cons.mpr ⟨first ε a (Std.le_trans b ‹_›), rest ε a (Std.le_trans b ‹_›)⟩⟩

def Bounded (g : K → K) : Prop := ∃ M, ∀ ε, 0 < ε → ε ≤ 1 → -M ≤ g ε ∧ g ε ≤ M

theorem Bounded.const (c : K) : Bounded fun _ => c :=
  if _ : 0 ≤ c then ⟨c, fun _ _ _ => by grind⟩ else ⟨-c, fun _ _ _ => by grind⟩

theorem Bounded.add {g h : K → K} : Bounded g → Bounded h → Bounded fun ε => g ε + h ε
  | ⟨M, hg⟩, ⟨N, hh⟩ => ⟨M + N, fun ε a b => by have := hg ε a b; have := hh ε a b; clear hg hh; grind⟩

theorem Bounded.mul {g h : K → K} : Bounded g → Bounded h → Bounded fun ε => g ε * h ε
  | ⟨M, hg⟩, ⟨N, hh⟩ => ⟨M * N, fun ε a b => by
    have x := hg ε a b; have y := hh ε a b; clear hg hh
    have := mul_nonneg (a := M - g ε) (b := N - h ε) (by grind) (by grind)
    have := mul_nonneg (a := M - g ε) (b := N + h ε) (by grind) (by grind)
    have := mul_nonneg (a := M + g ε) (b := N - h ε) (by grind) (by grind)
    have := mul_nonneg (a := M + g ε) (b := N + h ε) (by grind) (by grind)
    grind⟩

theorem Bounded.eventually_pos {g : K → K} (h : Bounded g) {c : K} (pos : 0 < c) :
    Eventually fun ε => 0 < c + ε * g ε := by
  obtain ⟨M, h⟩ := h
  have hM : 0 ≤ M := by have := h 1 (by grind) (by grind); clear h; grind
  have sum : 0 < M + c := by clear h; grind
  refine ⟨c * (M + c)⁻¹, mul_pos pos (Field.IsOrdered.inv_pos_iff.mpr sum), fun ε a b => ?_⟩
  have small := (Field.IsOrdered.le_mul_inv_iff_mul_le _ _ sum).mp b
  have p := mul_nonneg (Std.le_of_lt a) hM
  have one : ε ≤ 1 := (scale_le pos).mp (by clear h b; grind)
  have low := (h ε a one).1; clear h b
  have := mul_nonneg (b := g ε + M) (Std.le_of_lt a) (by grind)
  have := mul_pos a pos
  grind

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
def scale (d : Int) (c : Surd) (p : Poly) : Poly := p.map (Surd.mul d c)

/-- Whether it is positive, or if not `strict` zero, for every small ε. -/
def isPos (d : Int) (strict : Bool) : Poly → Bool
  | [] => !strict
  | c :: p => if c.isZero then isPos d strict p else c.isPos d

/-- Whether `paid / best` tends to at least the bound. -/
def reaches (d : Int) (bound : Fraction) : (paid best : Poly) → Bool
  | [], _ => false
  | p :: paid, best =>
    let b := best.headD ⟨0, 0⟩
    if p.isZero && b.isZero then reaches d bound paid best.tail
    else p.isPos d && b.isNonneg d && bound.bottom.isNonneg d &&
      ((bound.bottom.mul d p).add (bound.top.mul d b).neg).isNonneg d

variable {s ε : K} {d : Int}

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
      rw [val, Surd.of_isZero ‹_›, AddCommMonoid.zero_add]
      exact ⟨mul_nonneg (Std.le_of_lt pos) a, fun h => mul_pos pos (b h)⟩
    · exact ((bounded s p).eventually_pos (Surd.of_isPos hs h)).mono fun _ _ h => ⟨Std.le_of_lt h, fun _ => h⟩

theorem of_reaches (hs : Surd.IsRoot s d) {bound : Fraction} {r : K} (below : bound.bottom.val s * r < bound.top.val s) :
    ∀ {paid best : Poly}, reaches d bound paid best → Eventually fun ε => r * val s ε best < val s ε paid
  | [], _, h => by simp [reaches] at h
  | p :: paid, best, h => by
    have parts (ε : K) : val s ε best = (best.headD ⟨0, 0⟩).val s + ε * val s ε best.tail := by
      cases best <;> simp [val]; grind
    simp only [reaches, Bool.and_eq_true] at h
    generalize best.headD ⟨0, 0⟩ = b at h parts
    split at h
    next zero =>
      refine (of_reaches hs below h).mono fun ε pos less => ?_
      have := (scale_lt pos).mpr less
      rw [parts, val, Surd.of_isZero zero.1, Surd.of_isZero zero.2]; clear parts h; grind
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
