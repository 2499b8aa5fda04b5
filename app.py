"""The dashboard: serve it with `python app.py` or `gunicorn app:server`."""

if __name__ == "__main__":
    from components.server.command import main

    # The command builds its own app, once it has read the flags.
    raise SystemExit(main())
else:
    from components.server.application import create_app

    app = create_app()
    server = app.server
