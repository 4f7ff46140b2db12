"""Whether an output may take the place of a file, and how it then does (docs/files.md).

Every command, and `optbase.solve`, asks here before it reads or solves anything.
"""

import errno
import os
import stat

from optbase.opb.contents import CONVERSION, EXPORT, FORMULA, PROBLEM, content_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping

_PROBLEMS = (PROBLEM, EXPORT, CONVERSION, FORMULA)
_STREAMS = {"/dev/stdout": 1, "/dev/stderr": 2}
_DESCRIPTORS = ("/dev/fd", "/proc/self/fd")


class Destination:
    """Where one output is to go. Until it is opened, nothing there has changed.

    path: with its symbolic links followed, so that they stay links.
    content: the kind of thing that the file holds now. None if it is empty, absent or a stream.
    draft: if not None, the file to write first and then rename, with the permissions `mode`.
    """

    def __init__(
        self,
        name: "str | os.PathLike[str]",
        role: str,
        inputs: "Mapping[str, str | os.PathLike[str] | None]",
        *,
        others: "Iterable[Destination]" = (),
        renews: tuple[str, ...] = (),
        whole: bool = False,
    ) -> None:
        """Raises ValueError if a file would be lost, and OSError if it cannot be written.

        `role` and the keys of `inputs` are for messages: "the proof", "the input".
        `others` are the other outputs of the run. Of problems, it replaces only the kinds that it
        `renews`. If it is to be `whole`, even a new file is written as a draft first.
        """
        self.name, self.role = os.fspath(name), role
        self.content: str | None = None
        self.draft: str | None = None
        self.mode = -1
        self._descriptor = _descriptor_named(self.name)
        try:
            status = _status(self.name)
            self.is_stream = self._descriptor is not None or not _is_file(status)
            self.path = self.name if self.is_stream else os.path.realpath(self.name)
            self._identity = _identity(self.name)
            if _is_file(status):
                self._refuse_same_file(inputs, others)
            if self.name.endswith(os.sep) or (status and stat.S_ISDIR(status.st_mode)):
                raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
            if not self.is_stream:
                self._plan(status, renews, whole)
        except OSError as error:
            raise self._named(error) from None

    def open(self) -> int:
        """A descriptor to write to. After it is closed, call `commit` or `abandon`."""
        if self._descriptor is not None:  # opened again, a file would start over
            return os.dup(self._descriptor)
        flags = os.O_WRONLY | os.O_CREAT | getattr(os, "O_BINARY", 0)
        if self.draft is None:
            return os.open(self.path, flags | os.O_TRUNC, 0o666)
        descriptor = os.open(self.draft, flags | os.O_EXCL, 0o666 if self.mode < 0 else 0o600)
        if self.mode >= 0:
            os.chmod(self.draft, self.mode)
        return descriptor

    def commit(self) -> None:
        if self.draft:
            os.replace(self.draft, self.path)

    def abandon(self) -> None:
        """Does nothing after `commit`."""
        if self.draft and os.path.lexists(self.draft):
            os.unlink(self.draft)

    def write(self, chunks: "Iterable[bytes]") -> None:
        """All of the output at once."""
        try:
            with open(self.open(), "wb") as file:
                file.writelines(chunks)
            self.commit()
        except OSError as error:
            raise self._named(error) from None
        finally:
            self.abandon()

    def _named(self, error: OSError) -> OSError:
        """The same error, about the name that the user gave."""
        return OSError(error.errno, error.strerror, self.name)

    def _refuse_same_file(
        self, inputs: "Mapping[str, str | os.PathLike[str] | None]", others: "Iterable[Destination]"
    ) -> None:
        taken = {
            role: _identity(0 if path == "-" else path) for role, path in inputs.items() if path
        }
        taken |= {
            other.role: other._identity
            for other in others
            if not (other.is_stream and self.is_stream)
        }
        if not self.is_stream:
            taken |= {"standard output": _identity(1), "standard error": _identity(2)}
        for role, identity in taken.items():
            if identity == self._identity:
                cause = f"{self.name} is {role}, and {self.role} would overwrite it"
                raise ValueError(f"{cause}: name another file")

    def _plan(self, status: "os.stat_result | None", renews: tuple[str, ...], whole: bool) -> None:
        folder, name = os.path.split(self.path)
        draft = os.path.join(folder, f"{name[:50]}.partial-{os.urandom(4).hex()}")
        if status is None:
            _try_creating(draft)
            self.draft = draft if whole else None
            return
        self.content = content_of(self.path) if status.st_size else None
        if self.content in _PROBLEMS and self.content not in renews:
            cause = f"{self.name} is a problem, and {self.role} would overwrite it"
            raise ValueError(f"{cause}: name another file, or remove this one")
        os.close(os.open(self.path, os.O_WRONLY))
        if (self.content or whole) and _can_rename(draft, status):
            self.draft, self.mode = draft, stat.S_IMODE(status.st_mode)


def _descriptor_named(name: str) -> int | None:
    folder, number = os.path.split(name)
    return int(number) if folder in _DESCRIPTORS and number.isdecimal() else _STREAMS.get(name)


def _status(name: "str | os.PathLike[str] | int") -> "os.stat_result | None":
    try:
        return os.stat(name)
    except FileNotFoundError:
        return None


def _is_file(status: "os.stat_result | None") -> bool:
    """Or will be one: no pipe and no device."""
    return status is None or stat.S_ISREG(status.st_mode)


def _identity(name: "str | os.PathLike[str] | int") -> object:
    """Equal for all names of one file, even of one that does not exist yet."""
    try:
        status = os.stat(name)
    except OSError:
        return name if isinstance(name, int) else os.path.realpath(name)
    return status.st_dev, status.st_ino


def _try_creating(path: str) -> None:
    os.close(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600))
    os.unlink(path)


def _can_rename(draft: str, status: os.stat_result) -> bool:
    """Not in a folder closed to us, nor over a file that is mounted by itself or is another's."""
    if hasattr(os, "geteuid") and os.geteuid() not in (0, status.st_uid):
        return False
    try:
        _try_creating(draft)
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
            return False
        raise
    return os.stat(os.path.dirname(draft)).st_dev == status.st_dev
