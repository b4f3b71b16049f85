"""What a column's heading says that it holds, in the languages that fund data most often comes in."""

import re
import unicodedata

from analytics.series.names import CURRENCIES
from workbooks.readers.table import title_of

# Units and currencies may follow any heading.
_UNIT = (
    rf"(in|en|em|{CURRENCIES}|us|m{{1,2}}|mn|mln|mio|mrd|bn|k|000s?|millions?|billions?|thousands?"
    "|百万円|億円|円|元|亿元|万元)"
)
_WORDS = {
    "open": (
        "(px )?open(ing)?( "
        "price)?|eröffnung|erster|ouv|ouverture|apertura|abertura|始値|开盘价?|시가|откр|открытие"
    ),
    "high": (
        "(px |day )?high( price)?|hoch|tageshoch|plus haut|haut|máximo|máxima|massimo|高値|最高价?|고가|макс"
    ),
    "low": "(px |day )?low( price)?|tief|tagestief|plus bas|bas|mínimo|mínima|minimo|安値|最低价?|저가|мин",
    "quote": "(px )?(bid|ask|offer)( price)?|ausgabepreis|geld|brief|vwap|prev(ious)? close|market price",
    "volume": (
        "(px )?volume( .*)?|vol|volumen|volumi|umsatz|stücke|turnover|open interest|stock "
        "splits|出来高|成交量|成交额|거래량|объём|объем"
    ),
    "units": (
        "(number of |no of |total )?(units|shares)( outstanding| in issue)?|(umlaufende )?anteile|nombre de "
        "parts|participaciones|numero quote|cotistas|(総|受益権)?口数|(基金)?份额"
    ),
    "assets": (
        "((fund|firm|strategy|total|class|share class) )*(aum|(net )?assets|size|capital|tna|assets under "
        "management)|total nav|fonds(volumen|vermögen)|(netto)?vermögen|actif net|encours|patrimonio( netto| "
        "neto| gestito)?|patrimônio( líquido)?|masse "
        "gestite|fondsvermogen|fondförmögenhet|formue|純資産(総額)?|资产净值|基金规模|순자산(총액)?"
    ),
    "distribution": (
        "(cash |ex |income )?(dividends?|distributions?|divs?|payouts?|capital gains?)( paid| amount| per "
        "(share|unit))?|ausschüttung(en)?|dividende[ns]?|dividend[oi]s?|cedola|utdelning|udbytte|uitkering|分配金|配当金?|分红|분배금"
    ),
    "to date": "(return )?(ytd|qtd|itd|year to date|cumulative)( return)?",
    "adjusted": (
        "adj(usted)? (close|price|nav)|total return "
        "(index|nav)|複利基準価額|(分配金|税引前分配金)?再投資基準価額|复权净值"
    ),
    "price": (
        "(px )?(last|close|closing|price)( price| last)?|(unit|share) price|navs?( per (share|unit))?"
        "|net asset value|value|level|vami|(schluss)?kurs|schluss|zuletzt|rücknahmepreis|anteilswert|cours"
        "|clôture|dernier|valeur liquidative|vl|último|cierre|precio|valor( liquidativo| (da )?cota)?|cota"
        "|chiusura|ultimo|prezzo|(valore )?quota|koers|基準価額|終値|收盘价?|单位净值|기준가|종가|цена"
    ),
    "return": (
        "((monthly|net|gross|total|fund|mtd) )*(returns?|ror|performance|ret)( net| "
        "gross)?|net|gross|rendite|rendement|rendimiento|rendimento|rentabilidad|series \\d+"
    ),
    "change": (
        "(daily |net )?(change|chg|var|variation|variazione|veränderung|diff)|前日比|騰落率|涨跌幅?|日增长率"
    ),
}
_PATTERNS = {word: re.compile(rf"({pattern})( {_UNIT})*") for word, pattern in _WORDS.items()}
_BENCHMARK = re.compile(
    r"\b(benchmark|bench|bm|bmk|vergleichsindex|(indice de )?référence|(índice de "
    r")?referencia|ベンチマーク|基准)\b"
)
_INDEX = re.compile(
    r"\b(index|indice|índice|indeks)( tr| total return| usd| eur)?$|"
    r"^(s ?p ?500|msci|hfr[ix]|russell \d+|ftse|dax|nikkei|topix|(euro )?stoxx)\b(?!.*\b(fund|etf|lp|ltd)\b)"
)
_OWN_RECORD = re.compile(
    r"((our|the|own|total) )*(foh?f|fund of (hedge )?funds|portfolio|total|(our|own) fund|composite)"
    rf"( (official|net|total|nav|per share|returns?|performance|{CURRENCIES}))*"
    r"|(official|our|own) (nav|returns?)"
)


def field_of(heading: str) -> str:
    """The field of an instrument that a whole heading names, such as "volume"; else empty."""
    title = title_of(unicodedata.normalize("NFKC", heading))
    return next((word for word, pattern in _PATTERNS.items() if pattern.fullmatch(title)), "")


def is_generic(heading: str) -> bool:
    """Whether a heading says what the figures are, and not whose."""
    return field_of(heading) in ("price", "adjusted", "return", "change")


def says_benchmark(heading: str) -> bool:
    """Whether a heading calls its column the benchmark."""
    return bool(_BENCHMARK.search(title_of(heading)))


def says_own_record(heading: str) -> bool:
    """Whether a heading calls its column that of the whole portfolio, or of the fund of funds itself."""
    return bool(_OWN_RECORD.fullmatch(title_of(heading.lower())))


def says_index(heading: str) -> bool:
    """Whether a heading is the name of a market index."""
    return bool(_INDEX.search(title_of(heading)))
