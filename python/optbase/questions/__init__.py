"""What a user may ask beyond one best solution (docs/questions.md).

An ordinary run comes first. `Inquiry` then goes on from it, by runs on variants of its statements.
"""
