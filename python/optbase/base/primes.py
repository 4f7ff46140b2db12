"""Primes and divisors, for radices of any size."""

from math import gcd

_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)


def is_prime(number: int) -> bool:
    """The Miller-Rabin test, which these witnesses make exact up to 3 * 10**24."""
    for prime in _WITNESSES:
        if number % prime == 0:
            return number == prime
    if number < 43 * 43:
        return number > 1
    twos = ((number - 1) & (1 - number)).bit_length() - 1
    for witness in _WITNESSES:
        power = pow(witness, (number - 1) >> twos, number)
        if power == 1:
            continue
        for _ in range(twos):
            if power == number - 1:
                break
            power = power * power % number
        else:
            return False
    return True


def divisors(number: int, budget: int) -> tuple[list[int], bool, int]:
    """The divisors of `number` that `budget` steps find, whether those are all, and the steps."""
    factors = []
    for prime in _WITNESSES:
        while number % prime == 0:
            factors.append(prime)
            number //= prime
    pending = [number] if number > 1 else []
    complete, steps = True, 200
    while pending:
        number = pending.pop()
        bits = number.bit_length()
        steps += 10 * bits + bits**3 // 2000
        if steps <= budget and is_prime(number):
            steps += 100 * bits + bits**3 // 200
            factors.append(number)
            continue
        round_steps = 40 + bits * bits // 1000
        factor, rounds = _split(number, (budget - steps) // round_steps)
        steps += rounds * round_steps
        if factor:
            pending += [factor, number // factor]
        else:
            factors.append(number)
            complete = False
    found = {1}
    for factor in sorted(factors, reverse=True):
        steps += 10 * len(found)
        found |= {divisor * factor for divisor in found}
        if len(found) > max(64, budget // 10):
            return sorted(found), False, steps
    return sorted(found), complete, steps


def _split(number: int, most_rounds: int) -> tuple[int, int]:
    """A proper factor by Pollard's rho method, or 0 if the rounds run out; and the rounds used."""
    rounds = shift = 0
    while rounds < most_rounds:
        shift += 1
        anchor = walker = 2
        factor, length = 1, 0
        while factor == 1 and rounds < most_rounds:
            rounds, length = rounds + 1, length + 1
            walker = (walker * walker + shift) % number
            factor = gcd(walker - anchor, number)
            if length & (length - 1) == 0:
                anchor = walker
        if 1 < factor < number:
            return factor, rounds
    return 0, rounds
