"""Walks along the arrows of a graph, which is given as the nodes that each node points to."""

import math
from collections.abc import Iterable, Mapping
from typing import TypeVar

Node = TypeVar("Node")


def distances(graph: Mapping[Node, Iterable[Node]], start: Node) -> dict[Node, int]:
    """Return the fewest arrows that lead from `start` to each node that it can reach."""
    found = {start: 0}
    queue = [start]
    for node in queue:  # the queue grows as we go
        for target in graph[node]:
            if target not in found:
                found[target] = found[node] + 1
                queue.append(target)
    return found


def period(graph: Mapping[Node, Iterable[Node]], start: Node) -> int:
    """Return the greatest common divisor of the lengths of the loops through `start`.

    Every node that `start` reaches must lead back to it. Then two routes to the same node differ in
    length by a multiple of the period, so it is enough to compare each arrow with the shortest route.
    """
    distance = distances(graph, start)
    detours = (distance[a] + 1 - distance[b] for a in distance for b in graph[a])
    return math.gcd(*detours)


def groups(graph: Mapping[int, Iterable[int]]) -> list[list[int]]:
    """Split the nodes into groups that all reach each other: the *strongly connected components*.

    The group of a node is made of those that it reaches, and that it also reaches against the arrows.
    """
    backward: dict[int, list[int]] = {node: [] for node in graph}
    for node, targets in graph.items():
        for target in targets:
            backward[target].append(node)
    found: list[list[int]] = []
    placed: set[int] = set()
    for node in graph:
        if node not in placed:
            group = distances(graph, node).keys() & distances(backward, node).keys()
            found.append(sorted(group))
            placed |= group
    return found
