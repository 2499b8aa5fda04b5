"""Makes `gunicorn app:server` serve as `usm-dashboard` does. gunicorn's own flags override it."""

import os
from importlib import import_module

# gunicorn takes every name here that it knows for a setting, and `config` is one.
from components.server import gunicorn_server, startup
from components.server.config import read
from usm_core import ScenarioError

try:
    chosen = read()
except ScenarioError as error:
    raise SystemExit(startup.report(error)) from None
settings = gunicorn_server.settings(chosen, lambda: import_module("app").server)
# Hosting platforms set these variables, and count on what gunicorn does with them by itself.
if os.environ.get("PORT", "").strip() and "host" not in chosen.model_fields_set:
    settings["bind"] = f"0.0.0.0:{chosen.port}"
if os.environ.get("WEB_CONCURRENCY") and "workers" not in chosen.model_fields_set:
    del settings["workers"]
globals().update(settings)
