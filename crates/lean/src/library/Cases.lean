/-! ## Cases of linear inequalities

Points are numbered: the facilities from 0, and the agents of a cycle 3, 4 and 5. -/

inductive Var
  | dist (p q : Nat)
  | position (p : Nat)
  /-- The distance to the nearest facility. -/
  | least (p : Nat)
  | price (p x : Nat)
  | one

def Var.same : Var → Var → Bool
  | dist p q, dist p' q' => p.beq p' && q.beq q' || p.beq q' && q.beq p'
  | position p, position p' | least p, least p' => p.beq p'
  | price p x, price p' x' => p.beq p' && x.beq x'
  | one, one => true
  | _, _ => false

abbrev Form := List (Var × Surd)

/-- `small ≤ large`, or `<`. -/
structure Row where
  strict : Bool
  small : Form
  large : Form

/-- One of some lists of rows holds. -/
abbrev Clause := List (List Row)

def plain (vars : List Var) : Form := vars.map (·, ⟨1, 0⟩)
def Row.le (small large : List Var) : Row := ⟨false, plain small, plain large⟩
def Row.lt (small large : List Var) : Row := ⟨true, plain small, plain large⟩

/-- What is true of every placement, or else `given`. -/
inductive Fact
  | triangle (p q r : Nat)
  | self (p : Nat)
  | apart (x y : Nat)
  | reaches (p q : Nat)
  | side (p q : Nat)
  | ordered (x y : Nat)
  | least (p x : Nat)
  | nearest (p : Nat)
  | unit
  | given (index : Nat)

structure Setting where
  root : Int
  f : Nat
  space : Space

def Fact.clause (S : Setting) (clauses : List Clause) : Fact → Clause
  | triangle p q r => [[.le [.dist p r] [.dist p q, .dist q r]]]
  | self p => [[.le [.dist p p] []]]
  | apart x y => if x < y ∧ y < S.f then [[.lt [] [.dist x y]]] else [[]]
  | reaches p q => if S.space matches .general then [[]] else [[.le [.position p] [.position q, .dist p q]]]
  | side p q => if S.space matches .general then [[]] else
    [[.le [.dist p q, .position p] [.position q]], [.le [.dist p q, .position q] [.position p]]]
  | ordered x y => if S.space matches .orderedLine ∧ x < y ∧ y < S.f then [[.lt [.position x] [.position y]]] else [[]]
  | least p x => if x < S.f then [[.le [.least p] [.dist p x]]] else [[]]
  | nearest p => (List.range S.f).map fun x => [.le [.dist p x] [.least p]]
  | unit => [[.lt [] [.one]]]
  | given index => clauses.getD index [[]]

def Row.trivial : Row := ⟨false, [], []⟩

/-- The values of the variables. -/
structure Model (K : Type) where
  s : K
  d : Nat → Nat → K
  position : Nat → K
  least : Nat → K
  price : Nat → Nat → K

namespace Model
variable (M : Model K)

def val : Var → K
  | .dist p q => M.d p q
  | .position p => M.position p
  | .least p => M.least p
  | .price p x => M.price p x
  | .one => 1

def form (form : Form) : K := sumOver form fun (v, c) => c.val M.s * M.val v
def Row (row : _root_.Row) : Prop := if row.strict then M.form row.small < M.form row.large else M.form row.small ≤ M.form row.large
def Clause (clause : _root_.Clause) : Prop := ∃ rows ∈ clause, ∀ row ∈ rows, M.Row row

@[simp] theorem form_nil : M.form [] = 0 := rfl
@[simp] theorem form_cons (v c rest) : M.form ((v, c) :: rest) = c.val M.s * M.val v + M.form rest := rfl

structure Valid (S : Setting) (given : List _root_.Clause) : Prop where
  root : Surd.IsRoot M.s S.root
  symm : ∀ p q, M.d p q = M.d q p
  nonneg : ∀ v : Var, (v matches .position _) = false → 0 ≤ M.val v
  facts : ∀ fact : Fact, M.Clause (fact.clause S given)

theorem clause_trivial {M : Model K} : M.Clause [[]] := ⟨[], by simp⟩

end Model
