"""Why the store turns a request down."""


class RefusalError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class NotFoundError(RefusalError):
    def __init__(self, kind: str) -> None:
        super().__init__(
            "not_found", f"There is no {kind} with this id. It may have expired or been deleted."
        )


class ConflictError(RefusalError):
    """The thing exists, but is in no state for this."""


class BusyError(RefusalError):
    """The same request may work later."""
