# Any Debian-like image with Python 3.11 or later and its venv module will do.
ARG BASE_IMAGE=python:3.13-slim

FROM ${BASE_IMAGE} AS build
# pip stays in this stage, in an environment of its own.
RUN python3 -m venv /opt/pip && python3 -m venv --without-pip /opt/usm
ARG PIP="/opt/pip/bin/pip --python /opt/usm/bin/python --no-cache-dir"

# The dependencies' test suites, debugging scripts and Jupyter extensions are dead weight. A read-only
# file system cannot keep bytecode, so it is compiled now, except for classes that no command uses.
COPY requirements.txt /src/
RUN $PIP install --no-deps --no-compile -r /src/requirements.txt \
    && cd /opt/usm/lib/python*/site-packages \
    && find networkx numba pandas scipy -type d -name tests -prune -exec rm -r {} + \
    && find numpy -path '*/tests/*' \( -name 'test_*.py' -o -path '*/data/*' \) -type f -delete \
    && find . \( -name '*.js.map' -o -name '*.dev.js' \) -delete \
    && rm -rf /opt/usm/share plotly/labextension plotly/package_data/widgetbundle.js \
    && /opt/usm/bin/python -m compileall -q -x plotly/graph_objs/ .

COPY . /src/
RUN $PIP install --no-deps /src \
    && NUMBA_CACHE_DIR=/opt/usm/kernels /opt/usm/bin/python -c \
        "from usm_dashboard.server.warming import load_kernels; load_kernels()" \
    && chmod -R a+rX /opt/usm/kernels

FROM ${BASE_IMAGE}
RUN useradd --uid 10001 --no-create-home --home-dir /nonexistent usm
COPY --from=build /opt/usm /opt/usm
COPY scripts/container_health.py /opt/usm/health.py

# /dev/shm is the one place that stays writable in a read-only container. USM_PORT stays unset, or it
# would override a hosting platform's PORT.
ENV PATH=/opt/usm/bin:$PATH PYTHONUNBUFFERED=1 TMPDIR=/dev/shm NUMBA_CACHE_DIR=/dev/shm/usm-kernels \
    USM_HOST=0.0.0.0
USER 10001:10001
EXPOSE 8050

# On another model of CPU than the builder's, the kernels are compiled again before the port opens.
HEALTHCHECK --start-period=5m --interval=15s --timeout=10s \
    CMD ["python", "-I", "-S", "/opt/usm/health.py"]

# Numba reads only from a cache that it could also write to, so it gets a copy.
ENTRYPOINT ["sh", "-c", "cp -RT /opt/usm/kernels \"$NUMBA_CACHE_DIR\"; exec \"$@\"", "usm"]
CMD ["usm-dashboard"]
