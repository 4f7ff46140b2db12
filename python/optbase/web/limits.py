"""What keeps every request short. The page states these."""

MAX_CHARACTERS = 5_000
MAX_TERMS = 200
MAX_DIGITS = 18
MAX_BUDGET = 50_000_000
MAX_CLAUSES = 300_000
MAX_SORTER_INPUTS = 20_000
