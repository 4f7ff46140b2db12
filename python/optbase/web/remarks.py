"""Where the reading of a valid text may not be what its writer meant."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

_SHOWN = 3
_LETTER = r"[^\W\d_\u2080-\u2089]"
# x1x2, x_{1}x_{2}, a(b+c), a.b, x^y and xy are each one name to the reader of OPB.
_GLUED = re.compile(rf"[\d\u2080-\u2089)}}\].]{_LETTER}|[+*/^]|\A{_LETTER}{{2}}\Z")
_LETTER_FOR_DIGIT = re.compile(rf"(?<![\w.\[{{(])\d+[OoIl]+(?!{_LETTER}{{2}})\w*")
_COMMENT = re.compile(r"(?:^|(?<=;))[ \t]*(\*(?![ \t]*#variable).*)", re.MULTILINE)
_LABEL = re.compile(r"^[ \t]*(@\w+|[\w.]+(?:[\[(][\w,]*[\])])?[ \t]*:)", re.MULTILINE)
_GROUPED = re.compile(r"(?<![\d,])\d{1,3}(?:,\d{3})+(?![\d,])")


def on_list(text: str, numbers: list[int]) -> Iterator[str]:
    if grouped := _GROUPED.findall(text):
        yield f"A comma separates numbers, also in {_listed(grouped)}."
    if 0 in numbers:
        yield "Zeros are left out, and get no variable."


def on_names(text: str, names: list[str]) -> Iterator[str]:
    """`names` has each variable once. A name in quotes is surely meant."""
    bare = [name for name in names if name[0] != '"']
    known = set(bare)
    if glued := [name for name in bare if _GLUED.search(name) or (name[1:] and set(name) <= known)]:
        each = "is" if len(glued) == 1 else "are each"
        yield (
            f"{_listed(glued)} {each} read as the name of one variable, not as a product or a sum. "
            'Put "+" or "-" between terms.'
        )
    if slips := letters_for_digits(text):
        yield slips
    spellings = Counter(map(str.casefold, bare))
    if alike := [name for name in bare if spellings[name.casefold()] > 1]:
        yield f"Case matters: {_listed(alike)} are different variables."


def letters_for_digits(text: str) -> str:
    """A remark on words such as 6O, or nothing."""
    slips = _LETTER_FOR_DIGIT.findall(_COMMENT.sub("", text))
    return f"In {_listed(slips)}, a letter that looks like a digit starts a name." if slips else ""


def on_terms(written: list[str], kept: list[str]) -> Iterator[str]:
    """Both have the variable of each term: as typed, and after adding up."""
    if repeated := [name for name, count in Counter(written).items() if count > 1]:
        yield f"Terms of the same variable are added up: {_listed(repeated)}."
    if dropped := [name for name in written if name not in kept]:
        yield f"Left out, with a coefficient of zero: {_listed(dropped)}."


def on_skipped(text: str) -> Iterator[str]:
    if labels := _LABEL.findall(text):
        yield f"Left out as a label: {_listed(labels)}."
    if comments := _COMMENT.findall(text):
        yield f"Left out as a comment: {_listed(map(str.strip, comments))}."


def _listed(words: Iterable[str]) -> str:
    quoted = [f'"{word}"' for word in dict.fromkeys(words)]
    more = f" and {len(quoted) - _SHOWN} more" if len(quoted) > _SHOWN else ""
    return ", ".join(quoted[:_SHOWN]) + more
