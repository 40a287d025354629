"""Small things that the tests of several folders need."""

import io


def text(lines):
    """A file in which " / " is a line break."""
    return io.StringIO(lines.replace(" / ", "\n"))


def roads_of(network):
    pairs = zip(network.sources, network.destinations, strict=True)
    return [(network.labels[a], network.labels[b]) for a, b in pairs]
