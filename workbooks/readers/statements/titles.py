"""What the title of a column of holdings says: its role, and any date, unit and currency."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from udfs.cells.grid import Cell, fold
from udfs.tables.holdings_layout import ALIASES
from workbooks.readers.money import currency_in, scale_in, without_units
from workbooks.readers.statements.captions import dates_in
from workbooks.readers.table import name_of, title_of

__all__: list[str] = []

DATES = ("date", "as of")
INFLOWS, OUTFLOWS, NET_FLOWS = "subscriptions", "redemptions", "net flows"
PROFITS = ("profit", "realised", "unrealised", "income")
FLOWS = (INFLOWS, OUTFLOWS, NET_FLOWS, *PROFITS)
SIZES = ("weight", "value", "opening value", *FLOWS)

_WHOLE = (
    r"net assets?( value)?|nav|(members|partners|shareholders)( s)? (capital|equity)"
    r"|(netto)?fondsvermögens?|actif net"
)
_OF = r"(as )?(a )?(percent(age)? |pct |weight |anteil )?(of |des |am |de l |del )?(total |the |fund )?"
_OF_NET_ASSETS = re.compile(rf"(fair value |value )?{_OF}({_WHOLE})( percent| pct)?|pct val")
# Each role's titles, the surest first. The tidy column's own name is surer than all of them.
_WORDS = {
    "fund": (
        "fonds|fundname|manager name|investment|position|security",
        r"(name of )?(the )?(underlying |portfolio |investment |investee |hedge |target |private )*"
        r"(funds?|investments?|securit(y|ies)|holdings?|instrument|issuer|asset)( name| description)?"
        r"|investments in [\w ]*funds|fondsname|zielfonds|nom( du fonds)?|fondo|nombre|nome|naam|fundo",
        "description|bezeichnung|libellé|descripción|descrizione|omschrijving|line item|item",
    ),
    "weight": (
        "portfolio weight|weighting|weight pct|of nav|of portfolio|allocation pct|percent|pct|gewicht|anteil"
        "|poids|peso",
        r"(actual|current|ending|closing) (weights?|weighting|allocation)|(weight|allocation) (actual"
        r"|current)"
        r"|ist ?gewicht|gewichtung|pondération|(percent(age)? |pct )?of (total|fund|portfolio|investments)",
    ),
    "target": (
        r"(target|model|policy|strategic) (weights?|weighting|allocation)|target|(soll|ziel) ?gewicht",
    ),
    "strategy": ("strategie|stratégie|estrategia", "(investment|primary|fund) (strategy|style)|strategia"),
    "date": (
        "datum|fecha",
        "dealing (date|day)|trade date|transaction date|handelstag|date d opération",
        "data|period|value date|valuta",
    ),
    "as of": (
        "stichtag|nav date|report date|period end",
        "(month|period|quarter) end(ed|ing)?( date)?|(end|closing|position|reporting|balance) date"
        "|bewertungs(datum|stichtag)|date de valorisation|fecha de valoración",
    ),
    "currency": (
        "währung|devise|moneda",
        "(local|(share )?class|fund|trade|security|original) (currency|ccy)|cur cd|curr?|divisa|valuta",
    ),
    "book currency": ("(base|reporting|portfolio|book) (currency|ccy)|basiswährung",),
    "proxy": (),
    "status": ("(fund|holding|trade|order) status",),
    "continues": (),
    "type": (
        r"((transaction|trade|order|activity|flow|txn|deal) )?type|transaction|action|activity|side|buy sell"
        "|direction|art|typ|transaktion(sart)?|geschäftsart|(type d )?opération|sens|tipo|operación"
        "|operazione",
    ),
    "units": (r"((number|no) of |ending |closing )?(units|shares|quantity)( held)?|stück|anteile|quantité",),
    "cost": (
        r"(total |book |original |average |acquisition )?cost( basis| value)?|book value|einstand\w*|coût"
        r"|coste",
    ),
}
_PLAIN = {role: [re.compile(each) for each in words] for role, words in _WORDS.items()}
_ALIASES = {title_of(title): column for title, column in ALIASES.items()}

_LOCAL = re.compile(
    r"\b(in )?((local|original|native)( currency| ccy)?|(class|fund|trade) (currency|ccy)|lcy?|lokal\w*"
    r"|locale?|fremdwährung|originalwährung)\b"
)
_BASE = re.compile(
    r"\b(in )?((base|reporting)( currency| ccy)?|(book|portfolio|reference) (currency|ccy)|bcy?|basiswährung"
    r"|equivalent|equiv)\b"
)
_OPENING = re.compile(
    r"\b(beginning|opening|begin|beg|start(ing)?|prior|previous|prev|last(?= (month|quarter|year|period))"
    r"|bo[pm]"
    r"|b f|brought forward|anfang|beginn|vormonat|vorperiode|début|ouverture|initiale|précédente?|inicial"
    r"|anterior"
    r"|iniziale|precedente|vorige)\b"
)
_CLOSING = re.compile(
    r"\b(ending|closing|end|current|this|latest|final|eo[pm]|c f|carried forward|ende|schluss|aktuell\w*|fin"
    r"|finale"
    r"|clôture|actuel(le)?|actual|attuale|eind)\b"
)
_COMPOUND = re.compile(r"\b(anfang|end|schluss|begin|eind|vormonat)s?(?=wert|bestand|saldo|waarde|kapital)")
_FILLERS = re.compile(
    r"\b(of|the|at|as|on|for|during|period|month(ly)?|mtd|quarter|year|total|estimated|du|de|d|la|am|zum|au"
    r"|al|per(?= *$)"
    r"|période|mois|periode|periodo)\b"
)
# The nouns of a value, the surest first: a balance may also count units, and a NAV be the price of one.
_VALUES = [
    re.compile(words)
    for words in (
        "market values?|mkt val(ue)?|market val|mv|fair (market )?value|fmv|marktwert|kurswert|verkehrswert"
        "|valeur marché|valor mercado|valore di mercato|marktwaarde",
        "values?|val|valuation|(position|holding|investment) value|wert|valeur|valorisation|valor|valore"
        "|controvalore|waarde",
        "(net |trade |transaction )?amounts?|balance|capital( account)?( balance)?|betrag|bestand|kapital"
        "|saldo"
        "|solde|montant|importe|importo|bedrag",
        "nav|net asset value",
        "",
    )
]
PRICE_RANK, BARE_RANK = 3, 4
_IN = (
    r"(capital |additional |new |initial )?(subscriptions?|subs|purchases?|buys?|additions?|contributions?"
    r"|inflows?)"
    r"|(transfers?|switch(es)?) in|cost purchases|purchases cost|bought|zeichnung(en)?|käufe|kauf|zugänge"
    r"|zugang"
    r"|souscriptions?|achats?|suscripci(ón|ones)|compras?|sottoscrizion[ei]|acquist[io]|aankopen|aankoop"
)
_OUT = (
    r"(capital |partial |full )?(redemptions?|reds|sales?|sells?|withdrawals?|disposals?|outflows?"
    r"|distributions?)"
    r"( proceeds)?|(transfers?|switch(es)?) out|proceeds( from (sales|redemptions))?|sold|redeem(ed)?"
    r"|rücknahmen?"
    r"|rückgaben?|verkäufe|verkauf|abgänge|abgang|rachats?|ventes?|reembolsos?|ventas?|rimbors[io]|vendit[ae]"
    r"|verkopen|verkoop"
)
_GAIN = (
    r"(gains?|profits?|appreciation|income)( (and |or )?(loss(es)?|depreciation))?|p (and |n )?l|pn ?l|g l"
    r"|gewinne?( (und )?verluste?)?|gu ?v|g v|ergebnis|erfolg|résultat|plus (ou )?moins values?|plus values?"
    r"|gains? (et )?pertes?|ganancias?( (y )?pérdidas?)?|resultado|plusvalías?|utile( perdita)?|risultato"
    r"|resultaat|winst( verlies)?"
)
_REALISED = r"reali[sz]ed|realisierte?[rs]?|réalisée?s?|realizad[oa]s?|realizzat[oaie]"
_UNREALISED = rf"(un|non |no |nicht )({_REALISED})|latente?s?"
_FLOW_WORDS = {
    NET_FLOWS: rf"(net )?(({_IN}) (and |less )?({_OUT})|(capital |cash )?(flows?|activity|transactions"
    r"|movements?)"
    r"|transfers?( in out)?|switch(es)?|trades)|net (subscriptions?|subs|contribs?|investments?|purchases?"
    r"|contributions?|additions?)"
    r"|netto ?(flüsse|zuflüsse)|flux nets?|flujos? netos?",
    INFLOWS: rf"(add |plus )?({_IN})( (and )?({_IN}))?( amount)?",
    OUTFLOWS: rf"(less )?({_OUT})( (and )?({_OUT}))?( amount)?",
    "profit": rf"(net )?(investment |trading |market )?(?!income$)({_GAIN}|earnings)|market (movements?"
    r"|effect|change)|revaluation"
    rf"|(net )?({_REALISED}) (and )?(change in )?({_UNREALISED})( ({_GAIN}))?",
    "unrealised": rf"(net )?((change|chg|movement) (in )?)?(({_UNREALISED})( ({_GAIN}))?"
    rf"|({_GAIN}) ({_UNREALISED}))",
    "realised": rf"(net )?(({_REALISED})( ({_GAIN}))?|({_GAIN}) ({_REALISED}))",
    "income": rf"income|(dividends?|interest)( income)?|(fx|currency|foreign exchange) ({_GAIN}|effect"
    r"|impact)"
    r"|(management |performance |incentive )?fees|expenses|erträge",
}
_FLOWS = {role: re.compile(words) for role, words in _FLOW_WORDS.items()}
# Words that make a column something else than the period's money, whatever else its title says.
OTHER_MEASURE = re.compile(
    r"\b([yqil]td|to date|inception|cumulative|cost|units?|shares?|price|target|commit\w+|unfunded"
    r"|benchmark)\b"
)


@dataclass(frozen=True)
class Heading:
    """``role`` is empty for a title that is not understood. Of two with one role, the lower rank is surer."""

    text: str
    role: str = ""
    rank: int = 0
    side: str = ""
    """Whether it is said to be in the "local" or the "base" currency."""
    day: str = ""
    months: int | None = None
    """How far back an opening value is said to lie."""
    scale: float | None = None
    currency: str | None = None
    of_net_assets: bool = False
    place: int = 0


@lru_cache(maxsize=4096, typed=True)
def heading_of(cell: Cell) -> Heading:
    """The meaning of a title."""
    text = name_of(cell)
    if not text or len(text) > 100:
        return Heading(text)
    bare = re.sub(r"(?<=[\w)]{2})(?: ?\((?:[a-j]|\d)\)|[*†‡¹²³])+$", "", text)
    if found := _plain(text, "weight" if bare == "%" else title_of(bare)):
        return found
    before, day, after = next(dates_in(bare), (re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", bare), "", ""))
    rest = f"{before} {after}"
    if "%" in rest or re.search(r"\b(pct|percent(age)?)\b", rest):
        words = fold(_FILLERS.sub(" ", title_of(rest)))
        share = _plain(text, title_of(rest)) or _money(words, Heading(text))
        weighs = share.role == "weight" or (share.role == "value" and share.rank != PRICE_RANK)
        return replace(share, role="weight", rank=4, day=day) if weighs else Heading(text)
    plain = without_units(rest)
    known = Heading(text, day=day, scale=scale_in(rest, True), currency=currency_in(rest, True))
    found = _money(title_of(plain), known)
    if not found.role and not OTHER_MEASURE.search(plain):
        # A remark in brackets, such as (unaudited), does not change what a column holds.
        found = _money(title_of(re.sub(r"\(.*\)", " ", plain)), known)
    return found


def _plain(text: str, title: str) -> Heading | None:
    shares = "%" in text or bool(re.search(r"percent|pct|weight|anteil|^of ", title))
    if shares and _OF_NET_ASSETS.fullmatch(title) and "(%)" not in text.casefold().replace("assets (%)", ""):
        return Heading(text, "weight", 1, of_net_assets=True)
    if title in _PLAIN:
        return Heading(text, title, 3 * (title == "target"))
    if _ALIASES.get(title) in _PLAIN:
        return Heading(text, _ALIASES[title], 1)
    ranked = (
        (role, rank)
        for role, own in _PLAIN.items()
        for rank, words in enumerate(own, 1)
        if words.fullmatch(title)
    )
    return next((Heading(text, role, rank) for role, rank in ranked), None)


def _money(title: str, known: Heading) -> Heading:
    side = "local" if _LOCAL.search(title) else "base" if _BASE.search(title) else ""
    title = _COMPOUND.sub(r"\1 ", _BASE.sub(" ", _LOCAL.sub(" ", title)))
    months = next(
        (n for word, n in (("year", 12), ("quarter", 3), ("month|vormonat", 1)) if re.search(word, title)),
        None,
    )
    known = replace(known, side=side, months=months)
    words = fold(_FILLERS.sub(" ", title))
    opening, closing = _OPENING.search(words), _CLOSING.search(words)
    noun = fold(_CLOSING.sub(" ", _OPENING.sub(" ", words)))
    if not opening and months != 12:
        for role, pattern in _FLOWS.items():
            if pattern.fullmatch(words) or pattern.fullmatch(noun):
                return replace(known, role=role, rank=0 if "total" in title else 1)
    rank = next((n for n, pattern in enumerate(_VALUES) if pattern.fullmatch(noun)), None)
    if rank is None or not (noun or opening or closing or known.day):
        return known
    return replace(known, role="opening value" if opening else "value", rank=rank)
