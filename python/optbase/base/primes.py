"""Which radices are prime."""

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
