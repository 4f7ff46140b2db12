"""Bounds, fixed literals and solutions from relaxations of a problem (docs/relaxations.md)."""

from optbase.relaxation.turns import Progress, Relaxation

__all__ = ["Progress", "Relaxation"]
