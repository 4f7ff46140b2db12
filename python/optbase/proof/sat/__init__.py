"""Proofs for the SAT side: the encodings, CaDiCaL's clauses and cores (docs/encoding.md)."""
