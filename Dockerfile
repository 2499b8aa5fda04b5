# Any Debian-like image with Python 3.11 or later and its venv module will do.
ARG BASE_IMAGE=python:3.13-slim

FROM ${BASE_IMAGE} AS build
# pip stays in this stage, in an environment of its own.
RUN python3 -m venv /opt/pip && python3 -m venv --without-pip /opt/usm
ARG PIP="/opt/pip/bin/pip --python /opt/usm/bin/python --no-cache-dir"

# Tests, debugging scripts, Jupyter extensions, and the parts of SciPy that nothing imports are dead
# weight. A read-only file system cannot keep bytecode, so it is compiled now for what is in use.
COPY requirements.txt /src/
RUN $PIP install --no-deps --no-compile -r /src/requirements.txt \
    && cd /opt/usm/lib/python*/site-packages \
    && find networkx numba pandas scipy -type d -name tests -prune -exec rm -r {} + \
    && find numpy -path '*/tests/*' \( -name 'test_*.py' -o -path '*/data/*' \) -type f -delete \
    && find . \( -name '*.js.map' -o -name '*.dev.js' -o -name '*.pyi' -o -name '*.a' \) -delete \
    && rm -rf /opt/usm/share plotly/labextension plotly/package_data/widgetbundle.js \
        plotly/package_data/datasets dash/labextension dash/dash_table/demo.js \
    && (cd scipy && rm -r cluster datasets fftpack io odr signal) \
    && /opt/usm/bin/python -m compileall -q -x 'plotly/graph_objs/|numba/cuda/' .

# The compiler's library has 19 MB of symbols for debuggers.
RUN apt-get update -qq && apt-get install -y -qq --no-install-recommends binutils >/dev/null \
    && strip /opt/usm/lib/python*/site-packages/llvmlite/binding/libllvmlite.so

COPY . /src/
RUN $PIP install --no-deps /src \
    && /opt/usm/bin/python /src/scripts/container_kernels.py /opt/usm/kernels \
    && chmod -R a+rX /opt/usm/kernels

FROM ${BASE_IMAGE}
RUN useradd --uid 10001 --no-create-home --home-dir /nonexistent usm
COPY --from=build /opt/usm /opt/usm
COPY scripts/container_health.py /opt/usm/health.py
COPY scripts/container_entry.sh /opt/usm/entry.sh

# /dev/shm is the one place that stays writable in a read-only container. USM_PORT stays unset, or it
# would override a hosting platform's PORT.
ENV PATH=/opt/usm/bin:$PATH PYTHONUNBUFFERED=1 TMPDIR=/dev/shm NUMBA_CACHE_DIR=/dev/shm/usm-kernels \
    USM_HOST=0.0.0.0
USER 10001:10001
EXPOSE 8050

HEALTHCHECK --start-period=2m --interval=15s --timeout=10s \
    CMD ["python", "-I", "-S", "/opt/usm/health.py"]

ENTRYPOINT ["sh", "/opt/usm/entry.sh"]
CMD ["usm-dashboard"]
