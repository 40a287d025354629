"""A right solution in plain Python, with adjacency lists and a BFS."""


def LocateCentre(N, P, S, D):
    neighbours = [[] for _ in range(N)]
    for source, destination in zip(S, D, strict=True):
        neighbours[source].append(destination)
        neighbours[destination].append(source)
    parent, order = [-1] * N, [0]
    for city in order:
        for other in neighbours[city]:
            if other != parent[city]:
                parent[other] = city
                order.append(other)
    below, total = list(P), sum(P)
    for city in reversed(order):
        if 2 * below[city] >= total:
            break
        below[parent[city]] += below[city]
    return city
