# One image for every service: `docker build -f deploy/Dockerfile .`
# Python 3.11 is what constraints.txt was resolved on, so every pin has a wheel and no compiler is needed.

FROM python:3.11-slim AS build
WORKDIR /src
COPY pyproject.toml README.md constraints.txt ./
COPY shared shared
COPY services services
RUN pip wheel --no-cache-dir --wheel-dir /wheels -c constraints.txt .

FROM python:3.11-slim
RUN --mount=from=build,source=/wheels,target=/wheels \
    pip install --no-cache-dir --no-index /wheels/*.whl \
    && useradd --uid 10001 --create-home nirkh
USER 10001
WORKDIR /home/nirkh
# Inside the container only. Compose publishes the port on the host's loopback.
ENV NIRKH_HOST=0.0.0.0 PYTHONUNBUFFERED=1
ENTRYPOINT ["nirkh"]
CMD ["--help"]
