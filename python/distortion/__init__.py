"""Exact worst-case ratios for assigning agents to facilities from partial information.

>>> import distortion
>>> found = distortion.search(metric="general", info="ord", facilities=4, agents=4)
>>> found.ratio, found.exhaustive
(Number('5'), True)
>>> distortion.verify(found.certificate).valid
True
"""

from . import _native
from ._commands import (
    attack,
    check_formula,
    curve,
    evaluate,
    prove,
    reproduce,
    search,
    verify,
)
from ._errors import (
    Error,
    ExpectationError,
    InconsistentError,
    InputError,
    InternalError,
    Note,
    RuleError,
    TimeLimitError,
)
from ._groups import Group, GroupedProfile
from ._number import Number
from ._provable import CostRule, CountRule
from ._results import (
    Curve,
    Evaluation,
    Finding,
    FormulaCheck,
    Piece,
    Proof,
    Reproduction,
    Result,
    Search,
    Verdict,
)
from ._rules import Agent, Facility, Profile, Rule

__version__: str = _native.VERSION
__all__ = [
    "Agent",
    "CostRule",
    "CountRule",
    "Curve",
    "Error",
    "Evaluation",
    "ExpectationError",
    "Facility",
    "Finding",
    "FormulaCheck",
    "Group",
    "GroupedProfile",
    "InconsistentError",
    "InputError",
    "InternalError",
    "Note",
    "Number",
    "Piece",
    "Profile",
    "Proof",
    "Reproduction",
    "Result",
    "Rule",
    "RuleError",
    "Search",
    "TimeLimitError",
    "Verdict",
    "attack",
    "check_formula",
    "curve",
    "evaluate",
    "prove",
    "reproduce",
    "search",
    "verify",
]

# Pickles name a class by its module, and only this one is sure to stay.
for _name in __all__:
    globals()[_name].__module__ = __name__
