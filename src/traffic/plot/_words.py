"""All that a picture says, box by box."""

from traffic._base.errors import counted
from traffic._views.folding.figures import exactly, for_the_eye
from traffic._views.folding.names import names_of
from traffic.plot._layout import Box, safe, short_names
from traffic.plot._subject import Subject


class Words:
    def __init__(
        self, subject: Subject, boxes: list[Box], title: str | None, unit: str | None
    ) -> None:
        self.subject, self.boxes = subject, boxes
        self.given_title, self.unit = title, safe(unit) if unit else None
        cities = [box for box in boxes if not box.is_rest]
        self.is_folded = len(cities) < subject.count
        names = names_of(subject.data, subject.paths, [box.shown for box in cities])
        self.names = dict(zip(cities, short_names(names), strict=True))
        self.fans: dict[Box, str] = {}
        self.loads: dict[Box, str] = {}
        self.runs: dict[Box, str] = {}
        for box in boxes:
            self._add(box)

    def _add(self, box: Box) -> None:
        paths, shown = self.subject.paths, box.shown
        fans = shown.rest.fans if box.is_rest else int(paths.fans[shown.city])
        if fans and not self.subject.counts_cities:
            self.fans[box] = self.figure(fans)
        if box.is_rest:
            more = "more " if shown.children else ""
            self.names[box] = f"{shown.rest.cities:,} {more}cities"
        elif box is not self.boxes[0]:
            self.loads[box] = self.figure(paths.total[shown.first])
            if shown.run.size:
                fans_in_it = f": +{self.figure(shown.run.fans)}" if shown.run.fans else ""
                self.runs[box] = f"via {counted(shown.run.size, 'city', 'cities')}{fans_in_it}"

    def figure(self, count: int) -> str:
        weights = self.subject.data.weights
        text = for_the_eye(exactly(weights, count), weights)
        return text.rstrip("0").rstrip(".") if weights.places else text

    def title(self) -> str:
        paths = self.subject.paths
        congestion = paths.total[paths.heavy[0]] if paths.branches[0] else 0
        lines = [safe(self.given_title)] if self.given_title else []
        lines.append(
            f"Arena in {self.names[self.boxes[0]]}: congestion {self.figure(congestion)} "
            f"of {self.figure(paths.total[0])} {self.unit or 'fans'}"
        )
        if self.is_folded:
            shown = sum(not box.is_rest for box in self.boxes)
            lines.append(f"{shown} of {len(paths.fans):,} cities")
        return "\n".join(lines)

    def caption(self) -> str:
        """What the numbers are."""
        text = f"A box has the city's own {self.unit or 'fans'}, and no subtotal. "
        if self.subject.counts_cities:
            text = "Each city counts 1. "
        text += "An arrow has the road's load."
        if self.is_folded:
            text += " A dashed box holds folded cities. A run of cities has its largest load."
        return text if self.subject.root is None else f"{text} The root has a blue edge."
