"""Serving under a path such as /usm/, whether or not the proxy in front takes that path off."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from dash import Dash
from werkzeug.utils import redirect


def install(app: Dash) -> None:
    if root := app.config.requests_pathname_prefix.rstrip("/"):
        app.server.wsgi_app = _under(root, app.server.wsgi_app)


def _under(root: str, inner: WSGIApplication) -> WSGIApplication:
    def outer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path, query = environ.get("PATH_INFO", ""), environ.get("QUERY_STRING", "")
        if path == root:
            # The pages' relative links need the slash.
            return redirect(f"{root}/?{query}".rstrip("?"), 308)(environ, start_response)
        if path.startswith(f"{root}/"):
            environ["PATH_INFO"] = path.removeprefix(root)
        return inner(environ, start_response)

    return outer
