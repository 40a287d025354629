"""What spreadsheets and databases call a total. Python and Arrow both take these patterns."""

import re

_UNSPACED = "総計|合計|小計|集計|計|总计|總計|合计|小计|汇总|총합계|합계|소계|요약"
_SPACED = (
    "(grand |sub-? ?|sous[- ])?(totals?|totale|totaux|totaal|sum)|all|overall"
    "|total g[eé]n[eé]ral|total geral|totale (complessivo|generale)|eindtotaal|totalt|totalsumma"
    "|summa|summe|somme|suma|soma|hovedtotal|i alt|gesamt|(gesamt|teil)?ergebnis|insgesamt"
    "|(gesamt|zwischen)summe|suma końcowa|razem|ogółem|celkem|celkový součet|(kaikki )?yhteensä"
    "|végösszeg|összesen|(genel )?toplam|ukupno|kokku|kopā|(iš )?viso|skupaj|spolu|jumlah"
    "|tổng cộng|alle|tous|todos|kaikki|(общий )?итог|итого|всего|загальний підсумок"
    "|γενικό άθροισμα|σύνολο"
)
_GAP = "[ :_()\xa0-]+"

TOTAL = rf"(?i:\(?({_SPACED}|{_UNSPACED})\)?:?|\*)"  # the whole name
HAS_A_WORD = rf"(?i:(.*{_GAP})?({_SPACED})({_GAP}.*)?|.*({_UNSPACED})|\*)"
_WITH_A_GROUP = [
    rf"(?i)(?P<group>.+?)({_GAP}({_SPACED})|({_GAP})?({_UNSPACED}))\)?:?",  # Ely Total
    rf"(?i)({_SPACED}){_GAP}(?P<group>.+?):?",  # Total Ely
    rf"(?i)({_SPACED}){_GAP}\w+{_GAP}(?P<group>.+?):?",  # Totals for Ely
]


def groups_in(name: str) -> list[str]:
    """The names of the groups whose total this may be, by its own name."""
    return [found["group"] for form in _WITH_A_GROUP if (found := re.fullmatch(form, name))]
