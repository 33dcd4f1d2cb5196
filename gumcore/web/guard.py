"""Lets in only the browser that was given the token, and only from the workbench's own page."""

import re
import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gumcore import limits

# A host such as "127.0.0.1:8765" or "localhost".
# Any other name could be a foreign site whose address has been turned to this machine.
_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost)(:\d+)?")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Keys:
    """The secrets with which a browser gets in: a lasting token, and tickets for one use."""

    def __init__(self) -> None:
        self.token = secrets.token_hex(24)
        self._tickets: set[str] = set()

    def ticket(self) -> str:
        """A token for one use. Other users of a machine can read the command that opens a page."""
        ticket = secrets.token_hex(24)
        self._tickets.add(ticket)
        return ticket

    def accept(self, offered: str) -> bool:
        if offered in self._tickets:
            self._tickets.remove(offered)
            return True
        return secrets.compare_digest(offered.encode(), self.token.encode())


class Guard:
    """Stands before the application, and answers in its place if a request is refused."""

    def __init__(self, app: ASGIApp, keys: Keys, port: int) -> None:
        self._app, self._keys = app, keys
        self._cookie = f"gumcore-{port}"  # all ports of a host share their cookies

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope)
        refusal = self._refusal(request)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if not refusal and "token" in request.query_params:
                    cookie = f"{self._cookie}={self._keys.token}; HttpOnly; Path=/; SameSite=Lax"
                    headers.append("Set-Cookie", cookie)
            await send(message)

        await (refusal or self._app)(scope, receive, send_with_headers)

    def _refusal(self, request: Request) -> Response | None:
        headers = request.headers
        host = headers.get("host", "")
        if not _LOOPBACK.fullmatch(host):
            return PlainTextResponse("The workbench answers only as 127.0.0.1 or localhost.", 400)
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return PlainTextResponse("The workbench answers only its own page.", 403)
        offers = (
            request.query_params.get("token", ""),
            request.cookies.get(self._cookie, ""),
            headers.get("authorization", "").removeprefix("token "),
        )
        if not any(map(self._keys.accept, offers)):
            advice = 'Open the whole address that "gumcore serve" printed, with its token.'
            return PlainTextResponse(advice, 403)
        if "transfer-encoding" in headers:
            return PlainTextResponse("A request must state its length.", 411)
        if int(headers.get("content-length", 0)) > limits.TABLE_BYTES:
            return PlainTextResponse(f"The limit for a file is {limits.TABLE_BYTES} bytes.", 413)
        return None
