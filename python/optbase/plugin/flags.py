"""The portfolio's options, from the flags that the host has checked."""

from optbase.plugin.host import ERROR
from optbase.portfolio.options import Options
from optbase.tuning import NAMED_BASE_LEAD

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from optbase.plugin.host import Host

_TYPES: "dict[str, Callable[[str], object]]" = {
    **dict.fromkeys(("form", "objective_form", "descent", "proof_format"), str),
    **dict.fromkeys(("max_radix", "budget", "polarity", "seed"), int),
    **dict.fromkeys(("bdd_threshold", "sorter_threshold", "objective_bias", "gap"), float),
    **dict.fromkeys(("primes_only", "exact", "smallest"), bool),
    "base": lambda text: tuple(map(int, text.split(","))) if text[0].isdigit() else text,
    **dict.fromkeys(("relax", "presolve"), lambda text: text == "on"),
    "threads": lambda text: 0 if text == "auto" else int(text),
    "search": lambda text: text.split(","),
}


def read_options(host: "Host") -> Options:
    options = Options()
    for name, convert in _TYPES.items():
        if text := host.option(name):
            setattr(options, name, convert(text))
    if not options.searches() and not host.option("cnf"):
        cause = "--proof leaves" if options.proof_format else "--descent and --relax leave"
        host.fail(ERROR, f"minisatp+: {cause} no search of --search")
    options.cost = options.cost_name = host.path("cost")
    if ":" in options.cost_name:
        from optbase.costs import find_price

        options.cost = find_price(options.cost_name)
        options.cost_name = options.cost_name.rpartition(":")[2]
    options.lead = NAMED_BASE_LEAD if host.option("names_base") else 0
    if options.base == "stock":
        options.base = host.stock_base
    # An engine that branches on the problem's variables only must find the others by propagation.
    options.exact |= bool(host.option("problem_variables_only"))
    return options
