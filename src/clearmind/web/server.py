"""Listening on a port, and running the application there."""

import errno
import socket

import uvicorn
from starlette.types import ASGIApp

from clearmind.rules.errors import InputError


def listen(host: str, port: int) -> socket.socket:
    """A listening socket, or `InputError` saying why there is none."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        address = socket.getaddrinfo(host, port, family, socket.SOCK_STREAM)[0][4]
        return socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                f"port {port} is taken; choose another with --port, or any free one with --port 0"
            ) from None
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot listen on {host!r}, port {port}: {reason}") from None


def url_of(listener: socket.socket) -> str:
    """Where a browser on this machine finds the page."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def server_for(app: ASGIApp) -> uvicorn.Server:
    """A quiet server, whose ``run([listener])`` lasts until Ctrl-C."""
    config = uvicorn.Config(
        app, log_level="warning", ws="none", proxy_headers=False, server_header=False
    )
    return uvicorn.Server(config)
