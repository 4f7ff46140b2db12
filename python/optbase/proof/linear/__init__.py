"""The derivations behind the searches that relax a problem (docs/relaxations.md)."""
