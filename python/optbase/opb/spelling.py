# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""What the columns of a program, and their binary digits, are called in statements and answers."""

_PLACES = [b"#%d" % place for place in range(64)]


def spelled(name: bytes) -> bytes:
    """In quotes, if a `v` line could not hold it as it is."""
    is_plain = len(name) > 0 and name[0] not in b"+-~0123456789"
    for byte in name:
        if byte in b'"= \t\n\r\f\v':
            is_plain = False
    return name if is_plain else _quoted(name)


def digit_names(name: bytes, span: int) -> list[bytes]:
    """For a number from 0 to `span`. No name of a column is both quoted and followed by more."""
    quoted, names = _quoted(name), []
    for place in range(span.bit_length() if span > 0 else 0):
        names.append(quoted + (_PLACES[place] if place < len(_PLACES) else b"#%d" % place))
    return names


def _quoted(name: bytes) -> bytes:
    for byte in name:
        if byte == ord('"'):
            return b'"' + name.replace(b'"', b'""') + b'"'
    return b'"' + name + b'"'
