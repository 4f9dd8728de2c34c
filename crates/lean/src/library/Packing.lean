/-! ## A linear form as one integer

The kernel is quick only with whole numbers, so the coefficients become the digits of one. A second
number bounds the sum of their sizes; while that is below the base, no digit runs into the next. -/

abbrev Packed := Int × Nat

def Packed.add (p q : Packed) : Packed := (p.1 + q.1, p.2 + q.2)
def Packed.scale (c : Int) (p : Packed) : Packed := (c * p.1, c.natAbs * p.2)
def Packed.single (base i : Nat) : Packed := (Int.ofNat (base ^ i), 1)

/-- `p` stands for a form whose value is `x`. -/
inductive Packs (base : Nat) (value : Nat → K) : Packed → K → Prop
  | zero : Packs base value (0, 0) 0
  | single (i) : Packs base value (.single base i) (value i)
  | add {p q x y} : Packs base value p x → Packs base value q y → Packs base value (p.add q) (x + y)
  | scale (c : Int) {p x} : Packs base value p x → Packs base value (p.scale c) (c * x)

theorem Packs.cast {base} {value : Nat → K} {p x y} (h : Packs base value p x) (eq : x = y) : Packs base value p y := eq ▸ h

/-- The lowest `k` digits. -/
def digitSum (value : Nat → K) (digit : Nat → Int) : Nat → K
  | 0 => 0
  | k + 1 => digit 0 * value 0 + digitSum (value <| · + 1) (digit <| · + 1) k

def digitNumber (base : Nat) (digit : Nat → Int) : Nat → Int
  | 0 => 0
  | k + 1 => digit 0 + base * digitNumber base (digit <| · + 1) k

theorem digits_linear (base : Nat) (c : Int) (k) : ∀ (value : Nat → K) (a b : Nat → Int),
    digitSum value (fun i => c * a i + b i) k = c * digitSum value a k + digitSum value b k ∧
    digitNumber base (fun i => c * a i + b i) k = c * digitNumber base a k + digitNumber base b k := by
  induction k with intro value a b
  | zero => simp only [digitSum, digitNumber]; constructor <;> grind
  | succ k ih =>
    have := ih (value <| · + 1) (a <| · + 1) (b <| · + 1)
    simp only [digitSum, digitNumber, this, Ring.intCast_add, Ring.intCast_mul]; clear ih this; constructor <;> grind

theorem digits_zero (base : Nat) (k) : ∀ value : Nat → K, digitSum value (fun _ => 0) k = 0 ∧ digitNumber base (fun _ => 0) k = 0 := by
  induction k with intro value
  | zero => exact ⟨rfl, rfl⟩
  | succ k ih => simp [digitSum, digitNumber, ih (value <| · + 1), Ring.intCast_zero, Semiring.zero_mul, AddCommMonoid.add_zero]

theorem Packs.digits {base} {value : Nat → K} {p x} (h : Packs base value p x) : ∃ (digit : Nat → Int) (least : Nat),
    (∀ i, (digit i).natAbs ≤ p.2) ∧ ∀ k, least ≤ k → digitSum value digit k = x ∧ digitNumber base digit k = p.1 := by
  induction h with
  | zero => exact ⟨fun _ => 0, 0, by simp, fun k _ => digits_zero base k value⟩
  | single i =>
    refine ⟨fun j => if j = i then 1 else 0, i + 1, fun j => by simp only [Packed.single]; split <;> simp, ?_⟩
    induction i generalizing value with
    | zero =>
      intro | k + 1, _ => ?_
      simp [digitSum, digitNumber, Packed.single, digits_zero base k (value <| · + 1), Ring.intCast_one, Semiring.one_mul, AddCommMonoid.add_zero]
    | succ i ih =>
      intro | k + 1, h => ?_
      simp [digitSum, digitNumber, Packed.single, ih (value := (value <| · + 1)) k (by omega), Ring.intCast_zero, Semiring.zero_mul,
        AddCommMonoid.zero_add, Int.pow_succ, Int.mul_comm]
  | add _ _ first second =>
    obtain ⟨a, k, small, ha⟩ := first; obtain ⟨b, l, little, hb⟩ := second
    refine ⟨fun i => 1 * a i + b i, k + l, fun i => by have := small i; have := little i; simp only [Packed.add]; omega, fun m _ => ?_⟩
    have sum := digits_linear base 1 m value a b
    rw [sum.1, sum.2]
    simp [ha m (by omega), hb m (by omega), Packed.add, Ring.intCast_one, Semiring.one_mul]
  | scale c _ first =>
    obtain ⟨a, k, small, ha⟩ := first
    refine ⟨fun i => c * a i + 0, k, fun i => by simpa [Packed.scale, Int.natAbs_mul] using Nat.mul_le_mul_left _ (small i), fun m h => ?_⟩
    have sum := digits_linear base c m value a fun _ => 0
    rw [sum.1, sum.2]
    simp [ha m h, digits_zero base m value, Packed.scale, AddCommMonoid.add_zero]

theorem Packs.eq_zero {base w} {value : Nat → K} {x} (h : Packs base value (0, w) x) (small : w < base) : x = 0 := by
  obtain ⟨digit, k, bounded, all⟩ := h.digits
  obtain ⟨rfl, zero⟩ := all k (Nat.le_refl k)
  clear all h
  induction k generalizing digit value with
  | zero => rfl
  | succ k ih =>
    simp only [digitNumber] at zero bounded
    have first : digit 0 = 0 := Int.eq_zero_of_dvd_of_natAbs_lt_natAbs (d := base)
      ⟨-digitNumber base (digit <| · + 1) k, by rw [Int.mul_neg]; omega⟩ (by have := bounded 0; omega)
    rw [first, Int.zero_add] at zero
    rw [digitSum, first, ih _ (fun i => bounded _) ((Int.mul_eq_zero.mp zero).resolve_left (by omega)), Ring.intCast_zero]
    clear ih bounded; grind
