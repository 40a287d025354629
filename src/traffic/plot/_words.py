"""All that a picture says, box by box."""

from traffic._base.errors import counted, shortened
from traffic._results.peaks import Peaks
from traffic._views.folding.figures import exactly, for_the_eye
from traffic._views.folding.names import names_of
from traffic.plot._layout import Box, safe, short_names
from traffic.plot._subject import Subject
from traffic.plot._terms import terms

_LONGEST_TITLE, _LONGEST_WORD = 200, 40  # characters


class Words:
    def __init__(
        self, subject: Subject, boxes: list[Box], title: str | None, unit: str | None
    ) -> None:
        self.subject, self.boxes = subject, boxes
        self.given_title = shortened(safe(title), _LONGEST_TITLE) if title else None
        self.unit, self.terms = shortened(safe(unit or "fans"), _LONGEST_WORD), terms(unit)
        cities = [box for box in boxes if not box.is_rest]
        self.is_folded = len(cities) < subject.count
        names = names_of(subject.data, subject.paths, [box.shown for box in cities])
        self.names = dict(zip(cities, short_names(names), strict=True))
        self.fans: dict[Box, str] = {}
        self.counts: dict[Box, int] = {}  # of the loads
        self.loads: dict[Box, str] = {}
        self.runs: dict[Box, str] = {}
        for box in boxes:
            self._add(box)

    def _add(self, box: Box) -> None:
        paths, shown, terms = self.subject.paths, box.shown, self.terms
        fans = shown.rest.fans if box.is_rest else int(paths.fans[shown.city])
        if fans and self.subject.has_fans and not self.subject.counts_cities:
            self.fans[box] = self.figure(fans)
        if box.is_rest:
            more = "more " if shown.children else ""
            self.names[box] = f"{shown.rest.cities:,} {more}{terms['cities']}"
        elif box is not self.boxes[0]:
            self.counts[box] = self.subject.load(shown)
            self.loads[box] = self.figure(self.counts[box])
            if shown.run.size:
                self.runs[box] = f"via {counted(shown.run.size, terms['city'], terms['cities'])}"
                if shown.run.fans and self.subject.has_fans:
                    self.runs[box] += f": +{self.figure(shown.run.fans)}"

    def figure(self, count: int) -> str:
        weights = self.subject.scale
        text = for_the_eye(exactly(weights, count), weights)
        return text.rstrip("0").rstrip(".") if weights.places else text

    def title(self) -> str:
        paths, result, terms = self.subject.paths, self.subject.result, self.terms
        arena = f"{terms['Arena']} {terms['in']} {self.names[self.boxes[0]]}"
        congestion = self.figure(max(self.counts.values(), default=0))
        if isinstance(result, Peaks):
            end = f"{self.unit} in scenario {shortened(safe(result.worst_scenario), _LONGEST_WORD)}"
        else:
            end = f"of {self.figure(paths.total[0])} {self.unit}"
        lines = [self.given_title] if self.given_title else []
        lines.append(f"{arena}: congestion {congestion} {end}")
        if self.is_folded:
            shown = sum(not box.is_rest for box in self.boxes)
            lines.append(f"{shown} of {len(paths.fans):,} {terms['cities']}")
        return "\n".join(lines)

    def caption(self) -> str:
        """What the numbers are."""
        if not self.subject.has_fans:
            text = "An arrow has the {road}'s peak over all scenarios."
        elif self.subject.counts_cities:
            text = "Each {city} counts 1. An arrow has the {road}'s load."
        else:
            text = "A box has the {city}'s own {unit}, and no subtotal. "
            text += "An arrow has the {road}'s load."
        if self.is_folded:
            text += " A dashed box holds folded {cities}. A run of {cities} has its largest load."
        if self.subject.root is not None:
            text += " The root has a blue edge."
        return text.format(unit=self.unit, **self.terms)
