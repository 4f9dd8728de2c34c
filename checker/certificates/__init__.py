"""The checks behind verify.py. Each module uses only those before it:

1. The file: limits, errors, shapes, arithmetic, reading.
2. Lower bounds: profiles, tables, thresholds, chances, voting, rules, game, lower.
3. Every alpha: polynomials, roots, functions, curves.
4. Upper bounds: geometry, reports, cases, upper.
"""
