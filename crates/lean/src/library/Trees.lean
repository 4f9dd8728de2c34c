/-! ## Refuting the cases

An alternative of a clause has the number `256 * alternative + clause`. A term is one number too: from
the lowest digit, an alternative, one of its rows, and the two parts of a factor. The kernel remembers
what it has computed, and so works each term out once. -/

/-- `k n`, with `n` evaluated first. -/
def force {α : Type} (n : Nat) (k : Nat → α) : α := Nat.rec (k 0) (fun m _ => k m.succ) n

@[simp] theorem force_eq {α : Type} (n) (k : Nat → α) : force n k = k n := by cases n <;> rfl

structure Coding where
  vars : List Var
  facts : List Fact
  /-- No factor has larger parts, and no term a larger size. -/
  (a b size : Nat)

inductive Tree
  /-- So many terms sum to nothing, and the first is strict. -/
  | sum (count terms : Nat)
  | done
  /-- The alternatives of a clause, one `part` each. -/
  | split (clause : Nat) (parts : Tree)
  | part (first rest : Tree)

namespace Coding
variable (R : Coding) (S : Setting) (given : List Clause)

def nonneg (v : Var) : Clause := if v matches .position _ then [[]] else [[.le [] [v]]]

def clause (k : Nat) : Clause := (R.vars.map nonneg ++ R.facts.map (Fact.clause S given)).getD k [[]]

def alternative (number : Nat) : List Row := force (number % 256) fun k => (R.clause S given k).getD (number / 256) []
def row (number : Nat) : Row := force (number % 16384) fun a => (R.alternative S given a).getD (number / 16384) .trivial
def factor (term : Nat) : Surd := ⟨Int.subNatNat (term / 524288 % (2 * R.a + 1)) R.a, Int.subNatNat (term / 524288 / (2 * R.a + 1)) R.b⟩
def radix : Nat := 524288 * (2 * R.a + 1) * (2 * R.b + 1)
def base : Nat := 256 * R.size + 1
def index (v : Var) : Nat := R.vars.findIdx v.same
def knows (form : Form) : Bool := form.all fun (v, _) => v.same (R.vars.getD (R.index v) .one)

def packForm (c : Surd) : Form → Packed
  | [] => (0, 0)
  | (v, b) :: rest => (((Packed.single R.base (2 * R.index v)).scale (c.mul S.root b).a).add
    ((Packed.single R.base (2 * R.index v + 1)).scale (c.mul S.root b).b)).add (packForm c rest)

def packRow (c : Surd) (row : Row) : Packed := (R.packForm S c row.large).add (R.packForm S c.neg row.small)

def packTerm (term : Nat) : Packed := force (term % 524288) fun number =>
  ((R.packRow S ⟨1, 0⟩ (R.row S given number)).scale (R.factor term).a).add ((R.packRow S ⟨0, 1⟩ (R.row S given number)).scale (R.factor term).b)

def usable (term : Nat) : Bool := force (term / 524288) (fun high => (R.factor (high * 524288)).isPos S.root) &&
  (R.packTerm S given term).2.ble R.size &&
  force (term % 524288) fun number => R.knows (R.row S given number).small && R.knows (R.row S given number).large

/-- Whether so many terms, all from the alternatives `taken`, bring `sum` to 0. -/
def cancels (taken count : Nat) : (terms : Nat) → (sum : Int) → Bool :=
  count.rec (fun _ sum => sum == 0) fun _ rest terms sum => force (Nat.mod terms R.radix) fun term =>
    Bool.rec false (Bool.rec false (rest (Nat.div terms R.radix) (Int.add sum (R.packTerm S given term).1))
      (Nat.beq (Nat.mod (Nat.shiftRight taken (Nat.mod term 16384)) 2) 1)) (R.usable S given term)

/-- Whether the alternatives `taken` cannot hold together. Among the parts of a split, where `k < 256`, one
of the first `left` alternatives of the clause `k` holds too. -/
def refutes (tree : Tree) : (taken k left : Nat) → Bool := tree.rec
  (fun count terms taken _ _ => count.ble 255 && force (terms % R.radix % 524288) (fun number => (R.row S given number).strict) &&
    R.cancels S given taken (count + 1) terms 0)
  (fun _ k left => left.beq 0 && k.blt 256)
  (fun k _ parts taken _ _ => force (k % 256) fun k => parts taken k (R.clause S given k).length)
  (fun _ _ first rest taken k left => k.blt 256 && force (left - 1) fun last =>
    force (taken ||| 2 ^ (256 * last + k)) (first · 256 0) && rest taken k last)

end Coding

def Refuted (S : Setting) (given : List Clause) : Prop := ∃ (R : Coding) (tree : Tree), R.refutes S given tree 0 256 0

namespace Model
variable {M : Model K} {S : Setting} {given : List _root_.Clause} {R : Coding}

def digit (M : Model K) (R : Coding) (i : Nat) : K := (if i % 2 = 0 then 1 else M.s) * M.val (R.vars.getD (i / 2) .one)
def slack (M : Model K) (row : _root_.Row) : K := M.form row.large - M.form row.small

theorem Valid.packForm (h : M.Valid S given) (c : Surd) {form : Form} (known : R.knows form) :
    Packs R.base (M.digit R) (R.packForm S c form) (c.val M.s * M.form form) := by
  induction form with
  | nil => exact Packs.zero.cast (Semiring.mul_zero _).symm
  | cons term rest ih =>
    obtain ⟨v, b⟩ := term
    rw [Coding.knows, List.all_cons, Bool.and_eq_true] at known
    refine ((((Packs.single _).scale _).add ((Packs.single _).scale _)).add (ih known.2)).cast ?_
    have equal : M.val v = M.val (R.vars.getD (R.index v) .one) := by
      have same : v.same _ := known.1
      generalize R.vars.getD _ _ = w at same; clear known ih
      cases v <;> cases w <;> simp [Var.same] at same <;> try simp only [val, same]
      rcases same with ⟨rfl, rfl⟩ | ⟨rfl, rfl⟩; rfl; exact h.symm _ _
    have product : _ + _ = _ := Surd.val_mul (x := c) (y := b) h.root
    have half (i : Nat) : 2 * i / 2 = i ∧ (2 * i + 1) / 2 = i ∧ 2 * i % 2 = 0 ∧ (2 * i + 1) % 2 = 1 := by omega
    simp only [digit, half, ← equal, form_cons, if_true, Nat.one_ne_zero, if_false]; clear known ih half equal; grind

theorem Valid.packTerm (h : M.Valid S given) {term} (usable : R.usable S given term) :
    0 < (R.factor term).val M.s ∧ (R.packTerm S given term).2 ≤ R.size ∧
    Packs R.base (M.digit R) (R.packTerm S given term) ((R.factor term).val M.s * M.slack (R.row S given (term % 524288))) := by
  simp only [Coding.usable, force_eq, Bool.and_eq_true, Nat.ble_eq] at usable
  obtain ⟨⟨positive, size⟩, small, large⟩ := usable
  have row (c) := (h.packForm c large).add (h.packForm c.neg small)
  refine ⟨Surd.of_isPos h.root (by simpa [Coding.factor] using positive), size, ?_⟩
  rw [Coding.packTerm, force_eq]
  refine (((row _).scale _).add ((row _).scale _)).cast ?_
  simp only [Surd.val_neg, slack]; simp only [Surd.val, Ring.intCast_zero, Ring.intCast_one]; clear row small large positive size; grind

def Takes (M : Model K) (R : Coding) (S : Setting) (given : List _root_.Clause) (taken : Nat) : Prop :=
  ∀ number, taken.testBit number → ∀ row ∈ R.alternative S given number, M.Row row

theorem getD_holds {α : Type} {Q : α → Prop} {l : List α} {i} {other : α} (all : ∀ a ∈ l, Q a) (last : Q other) : Q (l.getD i other) := by
  rw [List.getD_eq_getElem?_getD]
  cases found : l[i]?
  · exact last
  · exact all _ (List.mem_of_getElem? found)

theorem Valid.cancels (h : M.Valid S given) {taken} (takes : M.Takes R S given taken) (count : Nat) :
    ∀ {terms sum w x}, R.cancels S given taken count terms sum → Packs R.base (M.digit R) (sum, w) x → w + count * R.size < R.base →
    0 < x ∨ 0 ≤ x ∧ 0 < count ∧ (R.row S given (terms % R.radix % 524288)).strict → False := by
  induction count with intro terms sum w x test packs room positive
  | zero =>
    obtain rfl : sum = 0 := eq_of_beq test
    have := packs.eq_zero (by omega); grind
  | succ count ih =>
    have step : R.cancels S given taken (count + 1) terms sum = force (terms % R.radix) fun term =>
      Bool.rec false (Bool.rec false (R.cancels S given taken count (terms / R.radix) (sum + (R.packTerm S given term).1))
        (Nat.beq (taken >>> (term % 16384) % 2) 1)) (R.usable S given term) := rfl
    have both (a b : Bool) : (Bool.rec false b a : Bool) = (a && b) := by cases a <;> rfl
    simp only [step, force_eq, both, Bool.and_eq_true, Nat.beq_eq] at test
    generalize terms % R.radix = term at test positive
    obtain ⟨factor, size, more⟩ := h.packTerm test.1
    have holds : M.Row (R.row S given (term % 524288)) := by
      rw [Coding.row, force_eq, (by omega : term % 524288 % 16384 = term % 16384)]
      exact getD_holds (takes _ (by simpa [Nat.testBit] using test.2.1)) (by simp [Row, Row.trivial])
    refine ih test.2.2 (packs.add more) (by rw [Nat.succ_mul] at room; simp only; omega) (.inl ?_)
    rw [Row, ← scale_le factor, ← scale_lt factor] at holds
    generalize R.row S given _ = row at holds positive
    clear ih step both test more packs room size takes; simp only [slack]; grind

theorem Valid.clause (h : M.Valid S given) (k) : M.Clause (R.clause S given k) := by
  refine getD_holds (List.forall_mem_append.mpr ⟨List.forall_mem_map.mpr fun v _ => ?_, List.forall_mem_map.mpr fun F _ => h.facts F⟩) clause_trivial
  have := h.nonneg v
  cases v
  case position => exact clause_trivial
  all_goals simpa [Coding.nonneg, Clause, Row, Row.le, plain, Semiring.one_mul, AddCommMonoid.add_zero] using this rfl

theorem Valid.refute (h : M.Valid S given) (tree : Tree) : ∀ {taken k left}, M.Takes R S given taken → R.refutes S given tree taken k left →
    (k < 256 → ∃ a < left, ∀ row ∈ R.alternative S given (256 * a + k), M.Row row) → False := by
  induction tree with intro taken k left takes test chosen
  | sum count terms =>
    simp only [Coding.refutes, force_eq, Bool.and_eq_true, Nat.ble_eq] at test
    have := Nat.mul_le_mul_right R.size (Nat.succ_le_succ test.1.1)
    exact h.cancels takes _ test.2 .zero (by simp only [Coding.base, Nat.succ_eq_add_one] at *; omega) (.inr ⟨Std.le_refl _, by omega, test.1.2⟩)
  | done =>
    simp only [Coding.refutes, Bool.and_eq_true, Nat.beq_eq, Nat.blt_eq] at test
    obtain ⟨a, _, _⟩ := chosen test.2; omega
  | split c parts ih =>
    change force _ (fun k => R.refutes S given parts taken k (R.clause S given k).length) at test
    rw [force_eq] at test
    obtain ⟨rows, mem, holds⟩ := h.clause (R := R) (c % 256)
    obtain ⟨a, less, rfl⟩ := List.getElem_of_mem mem
    refine ih takes test fun _ => ⟨a, less, ?_⟩
    rw [Coding.alternative, force_eq, (by omega : (256 * a + c % 256) % 256 = c % 256), (by omega : (256 * a + c % 256) / 256 = a)]
    simpa [less] using holds
  | part first rest here later =>
    change (k.blt 256 && force _ fun last => force _ (R.refutes S given first · 256 0) && R.refutes S given rest taken k last) at test
    simp only [force_eq, Bool.and_eq_true, Nat.blt_eq] at test
    obtain ⟨a, less, holds⟩ := chosen test.1
    by_cases last : a = left - 1
    · refine here (fun number bit => ?_) test.2.1 (by omega)
      simp only [Nat.testBit_or, Nat.testBit_two_pow, Bool.or_eq_true, decide_eq_true_eq] at bit
      exact bit.elim (takes number) fun eq => eq ▸ last ▸ holds
    · exact later takes test.2.2 fun _ => ⟨a, by omega, holds⟩

end Model
