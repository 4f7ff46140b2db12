"""The linear relaxation: simplex method, cuts, and bounds proved in integers."""


class OutOfRoomError(Exception):
    """A relaxation would pass its limit of memory or fill-in. Its search gives up; others go on."""
