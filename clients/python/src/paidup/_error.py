class PaidupError(Exception):
    """Branch on `code`.

    It is the API's own, such as `UNAUTHORIZED` or `SUBSCRIPTION_EXISTS`, or one of the client's: `UNAVAILABLE`,
    `UNEXPECTED_REPLY`, `INVALID_REQUEST`, `INVALID_OPTION`, `INVALID_SIGNATURE` or `STORE_FAILED`.
    """

    def __init__(self, code: str, message: str, status: int | None = None, retry_after: int | None = None) -> None:
        # All of them, so that a task queue can pickle it.
        super().__init__(code, message, status, retry_after)
        self.code = code
        self.message = message
        self.status = status
        """Of the HTTP reply, if there was one."""
        self.retry_after = retry_after
        """How many seconds to wait before trying again, if the reply said so, as `BUSY` and `OUTCOME_UNKNOWN` do."""

    def __str__(self) -> str:
        return self.message


def is_outage(error: PaidupError) -> bool:
    """Whether the same request may well succeed later."""
    status = error.status or 0
    return error.code == "UNAVAILABLE" or status >= 500 or status in (408, 429)
