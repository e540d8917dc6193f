"""Reads Databento's binary encoding, DBN, through Databento's own library."""

from collections.abc import Iterable, Iterator

from ..recording import Player, Reading, Unreadable
from .databento_mbo import MboRecords


def read_dbn(
    chunks: Iterable[bytes], zstd: bool, player: Player, reading: Reading
) -> Iterator[None]:
    try:
        import databento_dbn as dbn
    except ImportError:
        what = "it is compressed with zstd, as DBN is" if zstd else "it is Databento's DBN"
        raise Unreadable(f"{what}, which needs: pip install 'bellcross[databento]'") from None
    decoder = dbn.DBNDecoder(compression=dbn.Compression("zstd" if zstd else "none"))
    records = MboRecords(player, reading)
    symbols: dict[int, str] = {}
    for chunk in chunks:
        try:
            decoder.write(chunk)
            decoded = decoder.decode()
        except (dbn.DBNError, OSError, RuntimeError, ValueError) as error:
            if zstd and not reading.recognised:
                raise Unreadable("it is compressed with zstd, and not DBN: unpack it") from None
            raise Unreadable(f"the DBN data is damaged: {error}") from None
        for record in decoded:
            if isinstance(record, dbn.MBOMsg):
                symbol = symbols.get(record.instrument_id) or str(record.instrument_id)
                records.play(
                    record.ts_event, symbol, str(record.action), str(record.side), record.price,
                    record.size, record.order_id,
                )  # fmt: skip
            elif isinstance(record, dbn.SymbolMappingMsg):
                symbols[record.instrument_id] = record.stype_out_symbol
            elif isinstance(record, dbn.Metadata):
                if record.schema not in (None, dbn.Schema.MBO):
                    raise Unreadable(f"its schema is {record.schema}: ask Databento for mbo")
                reading.recognised = True
                for name, intervals in record.mappings.items():
                    found = [str(interval["symbol"]) for interval in intervals]
                    symbols.update({int(number): name for number in found if number.isdecimal()})
        yield
    records.finish()
    if decoder.buffer():
        raise EOFError
