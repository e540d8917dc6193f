# The last five minutes of a day: an exchange, a bot that buys, and a bot that hears the closing
# imbalance on multicast and offsets it. See docs/docker.md.

name: bellcross

x-bot: &bot
  build: .
  entrypoint: [python3, -m]
  healthcheck:
    disable: true  # The image's check is for an exchange.
  init: true  # As process 1, a bot with no handler would ignore SIGTERM.
  depends_on:
    exchange:
      condition: service_healthy

services:
  exchange:
    build: .
    environment:
      BELLCROSS_CONFIG: closing
      BELLCROSS_NETWORK_IMBALANCE_FEED: "on"
      BELLCROSS_TOKEN: ${BELLCROSS_TOKEN:-}  # If empty, one is made and logged.
      BELLCROSS_JOURNAL: ${BELLCROSS_JOURNAL:-}  # With /journal, a restart resumes the day.
    volumes:
      - journal:/journal
    ports:
      - "127.0.0.1:15000-15005:15000-15005"  # Order entry and DROP.
      - "127.0.0.1:15010:15010"  # ITCH over TCP.
      - "127.0.0.1:15013:15013"  # GLIMPSE.
      - "127.0.0.1:15020:15020"  # Quotes over TCP.
      - "127.0.0.1:15080:15080"  # The control API.

  bot:
    <<: *bot
    command: [bellcross.clients.examples.first_bot, "exchange:15000"]

  imbalances:
    <<: *bot
    command:
      - bellcross.clients.examples.imbalance_bot
      - --ouch=exchange:15000
      - --group=239.192.0.3:15031
      - --rerequest=exchange:15032
      - --interface=0.0.0.0

volumes:
  journal:
