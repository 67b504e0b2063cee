FROM python:3.11-slim AS build
# "[dask]" adds what a cluster needs.
ARG EXTRAS=""
WORKDIR /source
COPY pyproject.toml requirements.lock README.md ./
COPY service service
RUN python -m venv /opt/windfit \
    && /opt/windfit/bin/pip install --no-cache-dir --constraint requirements.lock ".${EXTRAS}"

FROM python:3.11-slim
RUN useradd --system --uid 10001 --create-home windfit
COPY --from=build /opt/windfit /opt/windfit
# Inside a container, loopback is out of reach. Choose who may connect when publishing the port.
ENV PATH="/opt/windfit/bin:$PATH" WINDFIT_HOST=0.0.0.0 WINDFIT_PORT=8000 MPLCONFIGDIR=/tmp/matplotlib
USER 10001
WORKDIR /home/windfit
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=15s \
    CMD ["python", "-c", "import http.client, os, sys; c = http.client.HTTPConnection('127.0.0.1', int(os.environ['WINDFIT_PORT']), timeout=4); c.request('GET', '/health'); sys.exit(c.getresponse().status != 200)"]
CMD ["windfit", "serve"]
