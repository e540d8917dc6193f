FROM python:3.13-bookworm AS build
WORKDIR /source
COPY pyproject.toml setup.py README.md ./
COPY configs configs
COPY protocol protocol
COPY clients clients
COPY exchange exchange
RUN python3 -m venv /opt/bellcross \
    && BELLCROSS_COMPILE=1 /opt/bellcross/bin/pip install --no-cache-dir .

FROM python:3.13-slim-bookworm
RUN useradd --uid 10001 --create-home bellcross
COPY --from=build /opt/bellcross /opt/bellcross
ENV PATH=/opt/bellcross/bin:$PATH
USER 10001
WORKDIR /home/bellcross
ENTRYPOINT ["bellcross"]
CMD ["serve"]
