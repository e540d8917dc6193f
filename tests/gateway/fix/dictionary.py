"""A QuickFIX dictionary of the part of FIX 4.2 that we use, since its wheel has none.

It has the standard's types, values and required fields, and Nasdaq's tags from 5000 up.
"""

from xml.etree.ElementTree import Element, SubElement, tostring

# Each type's fields, as tag:name or tag:name:values.
FIELDS = {
    "STRING": """8:BeginString 10:CheckSum 11:ClOrdID 17:ExecID 19:ExecRefID 35:MsgType 37:OrderID
        41:OrigClOrdID 49:SenderCompID 55:Symbol 56:TargetCompID 58:Text 76:ExecBroker 109:ClientID
        112:TestReqID 336:TradingSessionID 372:RefMsgType 375:ContraBroker""",
    "INT": """7:BeginSeqNo 9:BodyLength 16:EndSeqNo 34:MsgSeqNum 36:NewSeqNo 45:RefSeqNum
        98:EncryptMethod:0 102:CxlRejReason:0123 108:HeartBtInt 340:TradSesStatus:12345
        371:RefTagID 373:SessionRejectReason 378:ExecRestatementReason:012345
        380:BusinessRejectReason:012345 382:NoContraBrokers 22204:ExtendedReasonCode""",
    "CHAR": """20:ExecTransType:0123 39:OrdStatus:0123456789ABCDE 40:OrdType:12P 47:Rule80A:APR
        54:Side:123456789 59:TimeInForce:0123456 150:ExecType:0123456789ABCDE
        434:CxlRejResponseTo:12 9140:Display 9882:LiquidityFlag 9883:BBOWeightIndicator""",
    "BOOLEAN": "43:PossDupFlag 123:GapFillFlag 141:ResetSeqNumFlag",
    "PRICE": "6:AvgPx 31:LastPx 44:Price",
    "QTY": "14:CumQty 32:LastShares 38:OrderQty 151:LeavesQty",
    "UTCTIMESTAMP": "52:SendingTime 60:TransactTime 122:OrigSendingTime",
}
# The required tags, and then the optional ones.
PARTS = {
    "header": "8 9 35 49 56 34 52 / 43 122",
    "trailer": "10 /",
    "A": "98 108 / 141",
    "0": "/ 112",
    "1": "112 /",
    "2": "7 16 /",
    "3": "45 / 371 372 373 58",
    "4": "36 / 123",
    "5": "/ 58",
    "8": "37 17 20 150 39 55 54 151 14 6 / 11 41 109 76 19 378 38 40 44 59 47 32 31 60 58 382"
    " 9140 9882 9883 22204",
    "9": "37 11 41 39 434 / 109 102 58",
    "h": "336 340 /",
    "j": "372 380 / 45 58",
}


def dictionary():
    root, names = Element("fix", type="FIX", major="4", minor="2", servicepack="0"), {}
    fields, messages = SubElement(root, "fields"), SubElement(root, "messages")
    for kind, words in FIELDS.items():
        for tag, name, *values in (word.split(":") for word in words.split()):
            names[tag] = name
            field = SubElement(fields, "field", number=tag, name=name, type=kind)
            for value in "".join(values):
                SubElement(field, "value", enum=value, description=value)
    for kind, tags in PARTS.items():
        if len(kind) == 1:
            part = SubElement(messages, "message", name=f"Type{kind}", msgtype=kind, msgcat="app")
        else:
            part = SubElement(root, kind)
        for required, some in zip("YN", tags.split("/"), strict=True):
            for tag in some.split():
                element = "group" if tag == "382" else "field"
                field = SubElement(part, element, name=names[tag], required=required)
                if tag == "382":
                    SubElement(field, "field", name=names["375"], required="N")
    return tostring(root, "unicode")
