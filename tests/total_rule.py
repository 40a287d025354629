"""The manual's rule for total rows in plain Python, for tables of groups with exact figures.

A row is (region, team, weight). The weights are multiples of 7, so that rounding explains nothing.
"""

WORDS = ("All", "Total")


def some_table(rng):
    """Each group may end in a total, right or out of date, and so may the table."""
    form, rows, whole = rng.choice([None, "{} Total", "{} xyz", "All", "xyz"]), [], 0
    for region in rng.sample("NSEW", rng.randint(2, 4)):
        group = [
            (region, team, 7 * rng.randint(1, 9)) for team in rng.sample("abcde", rng.randint(2, 4))
        ]
        total = sum(weight for *_, weight in group)
        rows, whole, total = rows + group, whole + total, total + 7 * (rng.random() < 0.15)
        if form:
            rows.append((form.format(region), "", total) if "{}" in form else (region, form, total))
    if footer := rng.choice([None, "Total", "foot"]):
        rows.append((footer, "", whole))
    return rows


def families(rows):
    """By form: each candidate, with the weights of the other rows of its group."""
    found = {}
    for region in dict.fromkeys(region for region, team, _ in rows if team):
        group = [row for row in rows if row[0] == region]
        for row in group:
            others = [other[2] for other in group if other != row]
            found.setdefault(row[1], []).append((row, others))
        for row in rows:
            if row[0].startswith(f"{region} "):
                found.setdefault("{}" + row[0][1:], []).append((row, [each[2] for each in group]))
    return found


def judged(rows):
    """The rows that are kept, and whether there is a note."""
    groups = len({region for region, team, _ in rows if team})
    dropped, kept_in_doubt, dropped_in_doubt = [], False, False
    for form, members in families(rows).items():
        sums = [(row, others) for row, others in members if row[2] == sum(others)]
        is_marked = form in WORDS or "{}" in form
        terms = sum(len(others) for _, others in sums if len(others) > 1)
        place_suggests = len(sums) >= max(2, 0.75 * groups) and terms >= 4
        if is_marked or place_suggests:
            dropped += [row for row, _ in sums]
            kept_in_doubt |= len(sums) < len(members)
            dropped_in_doubt |= not is_marked
    *others, last = kept = [row for row in rows if row not in dropped]
    if not last[1] and last[2] == sum(row[2] for row in others):
        # It bears out the totals above it. They are four figures or more, so its place suggests it.
        kept, dropped_in_doubt = others, last[0] not in WORDS
    else:
        kept_in_doubt |= last[0] in WORDS
    return kept, kept_in_doubt or dropped_in_doubt or kept == rows
