"""Every protocol has a code for every Cause and Liquidity, and it is one that its clients know."""

import pytest

from bellcross.clients.dialects import codes as known
from bellcross.clients.dialects import inet, otto, ouch50
from bellcross.exchange.engine.cause import Cause
from bellcross.exchange.engine.terms import BboWeight, Liquidity
from bellcross.exchange.engine.trade_break import BreakReason
from bellcross.exchange.gateway import codes
from bellcross.exchange.gateway.fix.flite import FLITE
from bellcross.exchange.gateway.fix.inet import INET
from bellcross.exchange.gateway.fix.options import OPTIONS
from bellcross.exchange.gateway.otto import terms as otto_terms
from bellcross.exchange.gateway.ouch import ouch50_reports
from bellcross.exchange.gateway.rash import translator as rash_translator
from bellcross.exchange.gateway.registry import PROTOCOLS
from bellcross.protocol import otto_codes

# Each protocol's rejects, cancels and liquidity flags.
TABLES = {
    "ouch42": (codes.REJECT_LETTERS, codes.CANCELS, codes.LIQUIDITY),
    "ouch50": (
        codes.REJECT_NUMBERS,
        {one: ouch50_reports.cancel_letter(one) for one in Cause},
        codes.LIQUIDITY,
    ),
    "rash": (rash_translator.REJECTS, codes.CANCELS, codes.LIQUIDITY),
    "flite": (FLITE.rejects, FLITE.cancels, FLITE.liquidity),
    "fix": (INET.rejects, INET.cancels, INET.liquidity),
    "options_fix": (OPTIONS.rejects, OPTIONS.cancels, OPTIONS.liquidity),
    "otto": (otto_terms.REJECTS, otto_terms.CANCELS, otto_terms.LIQUIDITY),
}
# The rejects and cancels that the clients can explain. Options FIX sends text.
KNOWN = {
    "ouch42": (known.BOOK_ONLY_REJECT_REASONS, known.CANCEL_REASONS),
    "ouch50": (ouch50._REJECT_REASONS, known.CANCEL_REASONS),
    "rash": (known.ROUTING_REJECT_REASONS, known.ROUTING_CANCEL_REASONS),
    "flite": (known.BOOK_ONLY_REJECT_REASONS, known.CANCEL_REASONS),
    "fix": (inet.Inet.reject_reasons, inet.Inet.cancel_reasons),
    "otto": (otto_codes.REJECT_CODES, otto._CANCEL_REASONS),
}


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_the_tables_are_complete(protocol):
    rejects, cancels, liquidity = TABLES[protocol]
    assert set(rejects) == set(cancels) == set(Cause)
    assert set(liquidity) == set(Liquidity)


def test_the_shared_tables_are_complete():
    assert set(codes.BBO_WEIGHTS) == set(BboWeight)
    assert set(codes.BREAKS) == set(BreakReason)


@pytest.mark.parametrize("protocol", KNOWN)
def test_each_code_is_on_the_protocols_own_list(protocol):
    (rejects, cancels, _), (known_rejects, known_cancels) = TABLES[protocol], KNOWN[protocol]
    assert set(rejects.values()) <= set(known_rejects)
    assert {chr(one) if isinstance(one, int) else one for one in cancels.values()} <= set(
        known_cancels
    )


def test_no_cause_is_left_to_the_catch_all_code_of_every_protocol():
    tables = [table for rejects, cancels, _ in TABLES.values() for table in (rejects, cancels)]
    named = {cause for table in tables for cause in Cause if table[cause] != table[Cause.NOTE]}
    assert set(Cause) - named == {Cause.OTHER, Cause.SYSTEM, Cause.NOTE}
