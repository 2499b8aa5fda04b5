"""The dashboard as a WSGI application: `gunicorn app:server`."""

from components.application import create_app

app = create_app()
server = app.server
