"""What a run tells its caller as it goes."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.portfolio.shared import Tally

    # The coefficients of a weighted sum, its base, and the `key` of its cost `clauses`, or None.
    Sorters = tuple[tuple[int, ...], tuple[int, ...], object]

OTHER_TIMER, BASE_TIMER, ENCODE_TIMER, SOLVE_TIMER = range(4)  # enum optbase_timer


class Listener:
    """Ignores everything. Values are those that `Shared` minimises."""

    def solution(self, model: bytes, value: int) -> None:
        """A new incumbent, which has passed its check."""

    def bound(self, value: int, step: int) -> None:
        """A higher lower bound."""

    def fixing(self, literal: int, step: int) -> None:
        """A newly fixed literal."""

    def turn(self, search: str, tally: "Tally") -> None:
        """A search has had a turn."""

    def presolved(self, counts: dict[str, int]) -> None:
        """Presolve has done this work, and removed so much."""

    def working(self, processes: int) -> None:
        """So many processes now share the run."""

    def out_of_memory(self, searches: list[str]) -> None:
        """These have retired, to make room for the rest."""

    def poll(self) -> None:
        """Called many times a second. It may raise an exception to end the run."""

    def switch_timer(self, timer: int) -> None:
        """From now on, time counts toward this timer."""

    def base(self, cached: bool, proved: bool) -> None:
        """A base has been searched for, or found in the cache."""

    def encoded(self, role: str, form: str, sorters: "Sorters | None") -> None:
        """A "constraint" or the "objective" has taken this form, which is "" unless it is weighted.

        With `sorters`, it is over a base.
        """

    def constraints_encoded(self) -> None:
        """All of them are."""

    def encoding_put_off(self) -> None:
        """The searches on SAT give up their lead, since the encoding is too large."""
