"""Memory levels off, apart from the tokens that must be remembered all day."""

from typing import NamedTuple

from tests.soak.findings import require

MB = 1_000_000
# The most that one may cost, as docs/limits.md states it. OUCH 5.0 keeps only its highest number.
TOKEN_BYTES = {"ouch42": 25, "rash": 25, "otto": 25, "ouch50": 0}
TOKEN_BYTES |= {"flite": 190, "fix": 190, "options_fix": 190}
INDEX_BYTES = 2  # For each operation: a stream notes where every 128th message starts.
SLACK = 16 * MB  # The books while they fill, the buffers of one flood, and the allocator's.
SLACK_WITHOUT_TOKENS = 4 * MB


class Sample(NamedTuple):
    operations: int
    resident: int
    tokens: int
    allowed: int  # For those tokens, and the index.


def sample(server, loads):
    operations = tokens = allowed = 0
    for load in loads:
        protocol, tally = load.plan.protocol, load.tally
        cancels_have_one = protocol in ("flite", "fix", "options_fix")
        used = tally.sent if cancels_have_one else tally.entered + tally.replaced
        operations += tally.sent
        tokens += used if TOKEN_BYTES[protocol] else 0
        allowed += used * TOKEN_BYTES[protocol] + tally.sent * INDEX_BYTES
    return Sample(operations, server.memory(), tokens, allowed)


def check(first, last, slack):
    """Gives what it found, in words."""
    operations, grown, tokens, allowed = (b - a for a, b in zip(first, last, strict=True))
    found = f"grew {grown / MB:.1f} MB in {operations:,} operations that used {tokens:,} tokens"
    require(grown <= allowed + slack, f"memory {found}, beyond {(allowed + slack) / MB:.1f} MB")
    return f"{found}: {grown / tokens:.0f} bytes a token" if tokens else found
