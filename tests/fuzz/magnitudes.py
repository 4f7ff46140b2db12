"""Numbers at which arithmetic changes: the edges of machine integers and of doubles."""

EDGES = (31, 32, 52, 53, 63, 64)  # in bits
WIDEST = 200

# Columns that are the digits of a number in such a radix look alike to a polynomial hash.
HASH_MULTIPLIERS = (31, 16807, 48271, 65599)
RADICES = (10**4, 2**32, *HASH_MULTIPLIERS)


def draw_bits(rng):
    """The width of a family of coefficients. Just below an edge, it is their sums that cross it."""
    return rng.choices(
        [
            rng.randint(1, 6),
            rng.randint(7, 30),
            rng.choice(EDGES) + rng.randint(-7, 2),
            rng.randint(33, WIDEST),
        ],
        [3, 3, 5, 1],
    )[0]


def draw_length(rng):
    """The number of bits in a binary expansion."""
    return rng.choices(
        [rng.randint(2, 8), rng.choice(EDGES) + rng.randint(-2, 4), rng.randint(9, WIDEST)],
        [2, 7, 1],
    )[0]


def draw_coefficients(rng, count, bits):
    """Positive numbers of up to about `bits` bits, all in one of several styles."""
    top = 1 << bits
    unit = rng.randint(1, max(1, top >> 3))
    style = rng.choice(
        [
            lambda: rng.randint(1, top),
            lambda: rng.randint(1, top),
            lambda: top + rng.randint(-3, 3),  # a double cannot tell these apart
            lambda: (1 << rng.randint(0, bits)) + rng.randint(-1, 1),
            lambda: unit * rng.randint(1, 8),
            lambda: unit * rng.randint(1, 8) + rng.randint(-2, 2),
            lambda: rng.choice([rng.randint(1, 9), rng.randint(1, top)]),
        ]
    )
    return [max(1, style()) for _ in range(count)]
