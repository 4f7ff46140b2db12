"""A seeded tester of the solver that shares no code with it: see docs/testing.md."""
