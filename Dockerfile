FROM python:3.13-trixie AS build
WORKDIR /source
COPY pyproject.toml setup.py README.md ./
COPY bellcross/*.py bellcross/py.typed bellcross/
COPY configs configs
COPY protocol protocol
COPY clients clients
COPY exchange exchange
# BELLCROSS_COMPILE=1 fails the build, rather than ship a slow exchange.
RUN python3 -m venv /opt/bellcross \
    && BELLCROSS_COMPILE=1 /opt/bellcross/bin/pip install --no-cache-dir .

FROM python:3.13-slim-trixie
LABEL org.opencontainers.image.title="bellcross" \
      org.opencontainers.image.description="A Nasdaq simulator with the real protocols"
RUN groupadd --gid 10001 bellcross \
    && useradd --uid 10001 --gid 10001 --create-home bellcross \
    && install -d -o bellcross -g bellcross /journal
COPY --from=build /opt/bellcross /opt/bellcross
ENV PATH=/opt/bellcross/bin:$PATH \
    PYTHONUNBUFFERED=1

# Nothing reaches a container's loopback. Multicast takes the default route, and passes no router.
ENV BELLCROSS_HOST=0.0.0.0 \
    BELLCROSS_INTERFACE=0.0.0.0 \
    BELLCROSS_TTL=1

# Order entry and DROP; ITCH, GLIMPSE and quotes over TCP; the control API; re-requests.
EXPOSE 15000 15001 15002 15003 15004 15005 15010 15013 15020 15080 15012/udp 15022/udp 15032/udp
# Options, if the config lists a series: FIX and OTTO; ITTO over TCP, and its re-requests.
EXPOSE 15006 15007 15040 15042/udp
# The backup ports of order entry, with BELLCROSS_NETWORK_BACKUP=on.
EXPOSE 15100 15101 15102 15103 15104 15106 15107

# Used only with BELLCROSS_JOURNAL=/journal. Otherwise each start is a new day.
VOLUME /journal
USER 10001:10001
WORKDIR /home/bellcross

# /healthz needs no token.
HEALTHCHECK --interval=2s --timeout=5s --start-period=60s --retries=5 CMD ["python3", "-IS", "-c", \
    "import http.client, os; \
    address = os.environ.get('BELLCROSS_NETWORK_CONTROL') or '15080'; \
    control = http.client.HTTPConnection('127.0.0.1', int(address.rpartition(':')[2])); \
    control.request('GET', '/healthz'); \
    raise SystemExit(control.getresponse().status != 200)"]

ENTRYPOINT ["bellcross"]
CMD ["serve"]
