"""Optimal mixed-radix bases for encoding pseudo-Boolean constraints into SAT."""
