"""The refusals that only HTTP has, and the status of every error."""

from windfit.errors import (
    DeadlineError,
    InvalidInputError,
    TaskFailedError,
    TooLargeError,
    UnavailableError,
    WindfitError,
)


class UnreadableBodyError(WindfitError):
    """The body is not the JSON, form or gzip that it should be."""


class UnauthorizedError(WindfitError):
    """Keys are configured and none matches."""


class NotFoundError(WindfitError):
    """There is no such route."""


class WrongMethodError(WindfitError):
    """The route exists, but not for this method."""


class NotAcceptableError(WindfitError):
    """The route has none of the media types that the client accepts."""


class StalledError(WindfitError):
    """The client stopped sending its body."""


_STATUSES: dict[type, int] = {
    UnreadableBodyError: 400,
    UnauthorizedError: 401,
    NotFoundError: 404,
    WrongMethodError: 405,
    NotAcceptableError: 406,
    StalledError: 408,
    TooLargeError: 413,
    InvalidInputError: 422,
    TaskFailedError: 422,
    UnavailableError: 503,
    DeadlineError: 504,
}


def shutting_down() -> UnavailableError:
    return UnavailableError("shutting_down", "The server is shutting down. Send the request again.")


def status_of(error: WindfitError) -> int:
    if error.code == "internal_error":
        return 500
    return next((_STATUSES[kind] for kind in type(error).__mro__ if kind in _STATUSES), 500)
