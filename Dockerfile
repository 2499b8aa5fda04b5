ARG BASE_IMAGE=python:3.13-slim
FROM ${BASE_IMAGE}

RUN useradd --create-home --uid 10001 usm && python3 -m venv /opt/usm
ENV PATH=/opt/usm/bin:$PATH PYTHONUNBUFFERED=1 NUMBA_CACHE_DIR=/home/usm/kernels

COPY requirements.txt /src/
RUN pip install --no-cache-dir -r /src/requirements.txt
COPY . /src/
RUN pip install --no-cache-dir --no-deps /src && rm -r /src

USER 10001
WORKDIR /home/usm
RUN python -c "from usm_dashboard.serve import warm_up; warm_up()"

EXPOSE 8050
CMD ["usm-dashboard", "--host", "0.0.0.0", "--port", "8050"]
