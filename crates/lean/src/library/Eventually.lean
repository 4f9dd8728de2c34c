/-! ## What holds for every small ε -/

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
