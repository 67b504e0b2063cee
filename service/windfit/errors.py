"""Every way in which windfit refuses or gives up. The API maps each class to a status."""


class WindfitError(Exception):
    """A stable `code`, a `detail` that names cause and remedy, and the `field` at fault."""

    def __init__(self, code: str, detail: str, field: str | None = None) -> None:
        # Passing all three on lets the error be pickled back from a worker.
        super().__init__(code, detail, field)
        self.code = code
        self.detail = detail
        self.field = field

    def __str__(self) -> str:
        return self.detail


class InvalidInputError(WindfitError, ValueError):
    """The request is wrong, or its sample cannot be fitted."""


class TooLargeError(WindfitError, ValueError):
    """The request is past a size limit."""


class DeadlineError(WindfitError):
    """The deadline passed before the work ended."""


class UnavailableError(WindfitError):
    """There is no room or no worker for the request just now."""


class TaskFailedError(WindfitError):
    """A task raised an unforeseen error, or kept killing its worker."""
