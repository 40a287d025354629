"""Take leaves off the tree. The first that holds half of the fans is a best city."""

import sys


def main() -> None:
    cities = int(sys.stdin.readline())
    fans = [int(sys.stdin.readline()) for _ in range(cities)]
    total = sum(fans)
    roads = [0] * cities
    neighbours = [0] * cities  # their sum, which is the neighbour itself once only one is left
    for _ in range(cities - 1):
        source, destination = map(int, sys.stdin.readline().split())
        roads[source] += 1
        roads[destination] += 1
        neighbours[source] += destination
        neighbours[destination] += source

    leaves = [city for city in range(cities) if roads[city] <= 1]
    while 2 * fans[leaves[-1]] < total:
        leaf = leaves.pop()
        inner = neighbours[leaf]
        fans[inner] += fans[leaf]
        neighbours[inner] -= leaf
        roads[inner] -= 1
        if roads[inner] == 1:
            leaves.append(inner)
    print(leaves[-1])


main()
