"""The content security policy, and the usual headers."""

from dash import Dash
from flask import Response, request

_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
}


def install(app: Dash) -> None:
    directives = [
        "default-src 'self'",
        f"script-src 'self' {' '.join(app.csp_hashes())}",
        # Mantine and Plotly both write styles into the page.
        "style-src 'self' 'unsafe-inline'",
        "img-src 'self' data: blob:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'none'",
    ]

    def secure(response: Response) -> Response:
        response.headers.update(_HEADERS)
        # There is no login to hijack, so any course page may frame an embedded view.
        is_embedded = request.args.get("mode") == "embed"
        framing = [] if is_embedded else ["frame-ancestors 'self'"]
        response.headers["Content-Security-Policy"] = "; ".join(directives + framing)
        if not is_embedded:
            response.headers["X-Frame-Options"] = "SAMEORIGIN"
        return response

    app.server.after_request(secure)
