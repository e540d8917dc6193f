"""Every way to spell an order, and every word of the engine, has its counterpart."""

import pytest

from bellcross.exchange.engine.listeners import Reports
from bellcross.exchange.engine.terms import (
    PLAIN,
    Attributes,
    Cross,
    Peg,
    SelfMatch,
    SelfMatchScope,
)
from bellcross.exchange.engine.terms import OrderType as Type
from bellcross.exchange.gateway.fix.flite import Flite
from bellcross.exchange.gateway.fix.inet import Inet
from bellcross.exchange.gateway.ouch import ouch42_terms, ouch50_terms
from bellcross.exchange.gateway.ouch.ouch42 import Ouch42
from bellcross.exchange.gateway.ouch.ouch50 import Ouch50
from bellcross.protocol.appendage import Tag, TagValues
from bellcross.protocol.ouch42 import MARKET_PRICE as MARKET
from tests.gateway.harness import TEN

# OUCH never routes.
NOT_ON_OUCH = {"noted", "routed", "executed_away"}
# FIX has no request that modifies, and no report of a route or a refill.
NOT_ON_FIX = {"noted", "routed", "replenished", "modified"}


@pytest.mark.parametrize(
    ("translator", "unsaid"),
    [
        (Ouch42, NOT_ON_OUCH | {"replenished"}),
        (Ouch50, NOT_ON_OUCH),
        (Flite, NOT_ON_FIX),
        (Inet, NOT_ON_FIX),
    ],
)
def test_every_report_is_translated(translator, unsaid):
    own = translator.__mro__[: translator.__mro__.index(Reports)]
    reports = {name for name in vars(Reports) if not name.startswith("_")}
    assert reports - {name for kind in own for name in vars(kind)} == unsaid


@pytest.mark.parametrize(
    ("letters", "seconds", "price", "kind", "attributes"),
    [
        ("YN", 99998, TEN, Type.PRICE_TO_COMPLY, PLAIN),
        ("AN", 0, TEN, Type.PRICE_TO_DISPLAY, PLAIN),
        ("NN", 7, TEN, Type.NON_DISPLAYED, Attributes(lifetime_ns=7_000_000_000)),
        ("nN", 0, TEN, Type.NON_DISPLAYED, Attributes(midpoint_trade_now=True)),
        ("MN", 0, MARKET, Type.NON_DISPLAYED, Attributes(peg=Peg.MIDPOINT)),
        ("mN", 0, TEN, Type.NON_DISPLAYED, Attributes(peg=Peg.MIDPOINT, midpoint_trade_now=True)),
        ("PN", 99998, TEN, Type.POST_ONLY, PLAIN),
        ("LN", 99998, TEN, Type.POST_ONLY, Attributes(attributed=True)),
        ("WN", 99998, TEN, Type.MIDPOINT_POST_ONLY, PLAIN),
        ("NS", 99998, TEN, Type.SUPPLEMENTAL, PLAIN),
        ("ME", 99998, TEN, Type.MELO, PLAIN),
        ("BE", 99998, TEN, Type.MELO, Attributes(continuous_book=True)),
        ("YO", 0, MARKET, Type.MOO, PLAIN),
        ("AO", 0, TEN, Type.LOO, PLAIN),
        ("IO", 0, TEN, Type.OIO, PLAIN),
        ("NC", 0, MARKET, Type.MOC, PLAIN),
        ("YC", 0, TEN, Type.LOC, PLAIN),
        ("IC", 0, TEN, Type.IO, PLAIN),
        ("NH", 0, MARKET, Type.PRICE_TO_COMPLY, Attributes(cross=Cross.HALT)),
        ("PO", 99998, TEN, Type.POST_ONLY, Attributes(cross=Cross.OPENING)),
        ("YC", 99999, TEN, Type.PRICE_TO_COMPLY, Attributes(cross=Cross.CLOSING)),
    ],
)
def test_ouch42_display_and_cross_type(letters, seconds, price, kind, attributes):
    terms = ouch42_terms.terms_of(*letters.encode(), ord("N"), seconds, 0, price)
    assert (terms.type, terms.attributes) == (kind, attributes)
    assert (terms.attributes is PLAIN) == (attributes is PLAIN)


def test_ouch42_iso_and_minimum():
    terms = ouch42_terms.terms_of(*b"NNY", 0, 0xFFFFFFFF, TEN)
    assert terms.attributes == Attributes(iso=True, minimum=0xFFFFFFFF)


@pytest.mark.parametrize(
    ("letters", "options", "kind", "attributes"),
    [
        ("YN", {"FIRM": "ABCD", "MIN_QTY": 0}, Type.PRICE_TO_COMPLY, {}),
        ("AN", {"POST_ONLY": "P"}, Type.POST_ONLY, {"attributed": True}),
        ("NN", {"POST_ONLY": "P", "PRICE_TYPE": "m"}, Type.MIDPOINT_POST_ONLY, {}),
        ("YN", {"PRICE_TYPE": "m"}, Type.NON_DISPLAYED, {"peg": Peg.MIDPOINT}),
        ("NN", {"PRICE_TYPE": "M"}, Type.NON_DISPLAYED, {"peg": Peg.MANAGED_MIDPOINT}),
        ("NN", {"PRICE_TYPE": "P"}, Type.NON_DISPLAYED, {"peg": Peg.MARKET}),
        ("YN", {"PRICE_TYPE": "R"}, Type.PRICE_TO_COMPLY, {"peg": Peg.PRIMARY}),
        ("AN", {"PRICE_TYPE": "Q"}, Type.MARKET_MAKER_PEG, {}),
        ("NE", {"PRICE_TYPE": "m", "HANDLE_INST": "B"}, Type.MELO, {"continuous_book": True}),
        ("NC", {"HANDLE_INST": "I"}, Type.IO, {}),
        ("NN", {"MIN_QTY": 200}, Type.NON_DISPLAYED, {"minimum": 200}),
        ("NN", {"TRADE_NOW": "N"}, Type.NON_DISPLAYED, {"trade_now": False}),
        ("NN", {"DISCRETION_PRICE": TEN}, Type.NON_DISPLAYED, {"discretion": TEN}),
        ("NN", {"DISCRETION_PRICE_TYPE": "R"}, Type.NON_DISPLAYED, {"discretion_peg": Peg.PRIMARY}),
        (
            "YN",
            {"MAX_FLOOR": 300, "RANDOM_RESERVES": 100},
            Type.PRICE_TO_COMPLY,
            {"display": 300, "display_range": 100},
        ),
        (
            "YN",
            {"AIQ_STRATEGY": "o", "AIQ_GROUP_ID": "G"},
            Type.PRICE_TO_COMPLY,
            {
                "self_match": SelfMatch.OLDEST,
                "self_match_scope": SelfMatchScope.ORGANISATION,
                "self_match_group": "G",
            },
        ),
    ],
)
def test_ouch50_options(letters, options, kind, attributes):
    terms = terms50(letters, options, buying=True)
    assert (terms.type, terms.attributes) == (kind, Attributes(**attributes))
    assert (terms.attributes is PLAIN) == (not attributes)


@pytest.mark.parametrize(("buying", "sign"), [(True, 1), (False, -1)])
def test_an_offset_is_added_to_the_price(buying, sign):
    found = terms50("NN", {"PEG_OFFSET": 100, "DISCRETION_PEG_OFFSET": -200}, buying).attributes
    assert (found.offset, found.discretion_offset) == (100 * sign, -200 * sign)


def terms50(letters, options, buying):
    appendage = TagValues().build({Tag[name]: value for name, value in options.items()})[2:]
    return ouch50_terms.terms_of(*letters.encode(), *b"N3", TEN, buying, appendage, False)
