/-! # The game

There are `n` agents and `f` facilities, each numbered from 0. Distances are taken in any linearly
ordered field `K`, such as the reals. -/

open Lean.Grind Std Classical
set_option linter.unusedSectionVars false
set_option linter.unusedVariables false
noncomputable section

variable {K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K]
variable {n f : Nat}

inductive Point (n f : Nat)
  | agent (i : Fin n)
  | facility (x : Fin f)

/-- Everyone's place in a metric. Facilities are at distinct points; agents may be anywhere. -/
structure Placement (K : Type) [Field K] [LE K] [LT K] (n f : Nat) where
  d : Point n f → Point n f → K
  self : ∀ p, d p p = 0
  symm : ∀ p q, d p q = d q p
  triangle : ∀ p q r, d p r ≤ d p q + d q r
  apart : ∀ x y, x ≠ y → 0 < d (.facility x) (.facility y)

/-- The distance from an agent to a facility, and that between two facilities. -/
abbrev Placement.trip (P : Placement K n f) (i : Fin n) (x : Fin f) := P.d (.agent i) (.facility x)
abbrev Placement.gap (P : Placement K n f) (x y : Fin f) := P.d (.facility x) (.facility y)

/-- A general metric, the line, or the line with the facilities from left to right. -/
inductive Space | general | line | orderedLine

def Placement.LiesIn (P : Placement K n f) (space : Space) : Prop :=
  space = .general ∨ ∃ position : Point n f → K,
    (∀ p q, P.d p q = position p - position q ∨ P.d p q = position q - position p) ∧
    (space = .orderedLine → ∀ x y, x < y → position (.facility x) < position (.facility y))

/-- The distances between the facilities, row by row. -/
def Placement.gaps (P : Placement K n f) : List (List K) :=
  (List.finRange f).map fun x => (List.finRange f).map fun y => P.gap x y

/-- What one agent says. A part that the algorithm does not see is empty. -/
structure Report (f : Nat) where
  ranking : List (Fin f)
  approves : List (Fin f)
  deriving DecidableEq

/-- Every facility once, nearest first. A tie may be ranked either way. -/
def Placement.Ranks (P : Placement K n f) (i : Fin n) (ranking : List (Fin f)) : Prop :=
  ranking.Perm (List.finRange f) ∧ ranking.Pairwise fun x y => P.trip i x ≤ P.trip i y

/-- The facilities that are at most `α` times as far as any other, in ascending order. -/
def Placement.approved (P : Placement K n f) (α : K) (i : Fin n) : List (Fin f) :=
  (List.finRange f).filter fun x => ∀ y, P.trip i x ≤ α * P.trip i y

/-- Every report is true. `ranks` says whether there are rankings, and `α` whether there are approvals. -/
def Placement.Fits (P : Placement K n f) (ranks : Bool) (α : Option K) (reports : Fin n → Report f) : Prop :=
  ∀ i, (if ranks then P.Ranks i (reports i).ranking else (reports i).ranking = []) ∧
    (reports i).approves = match α with | some α => P.approved α i | none => []

/-- `μ` sends each agent to a facility, and fills every capacity exactly. -/
def IsAssignment (capacity : Fin f → Nat) (μ : Fin n → Fin f) : Prop :=
  ∀ x, (List.finRange n).countP (fun i => μ i = x) = capacity x

/-- The sum, over the agents, of `price i (μ i)`. With `P.trip` as the price, it is the social cost. -/
def cost (price : Fin n → Fin f → K) (μ : Fin n → Fin f) : K :=
  (List.finRange n).foldr (fun i sum => price i (μ i) + sum) 0
