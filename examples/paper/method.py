"""k-means with scores that are smoothed over the edges. It needs Python 3.9 or later, and no library.

usage: method.py EDGES ATTRIBUTES FEATURES SEED K ALPHA HOPS
"""
import csv
import math
import random
import sys
import time

ROUNDS = 10

Row = dict[int, float]  # the features of a node that are not zero
Table = list[list[float]]


def unit(row: Row) -> Row:
    length = math.hypot(*row.values()) or 1
    return {j: x / length for j, x in row.items()}


def cosines(rows: list[Row], labels: list[int], k: int) -> Table:
    """Return each node's cosine with the centre of each community."""
    width = 1 + max(max(row, default=0) for row in rows)
    centres = [[0.0] * width for _ in range(k)]
    for row, label in zip(rows, labels):
        for j, x in row.items():
            centres[label][j] += x
    lengths = [math.hypot(*centre) or 1 for centre in centres]
    return [[sum([x * centre[j] for j, x in row.items()]) / length for centre, length in zip(centres, lengths)] for row in rows]


def smooth(own: Table, neighbours: list[list[int]], alpha: float, hops: int) -> Table:
    """Mix each node's own scores with the mean of its neighbours', hops times."""
    scores = own
    for _ in range(hops):
        totals = [map(sum, zip(*[scores[u] for u in near])) for near in neighbours]
        scores = [[(1 - alpha) * x + alpha * total / len(near) for x, total in zip(mine, sums)]
                  for mine, sums, near in zip(own, totals, neighbours)]
    return scores


def cluster(rows: list[Row], neighbours: list[list[int]], seed: int, k: int, alpha: float, hops: int) -> list[int]:
    rows = [unit(row) for row in rows]
    generator = random.Random(seed)
    labels = [int(k * generator.random()) for _ in rows]
    for _ in range(ROUNDS):
        scores = smooth(cosines(rows, labels, k), neighbours, alpha, hops)
        means = [sum(column) / len(rows) for column in zip(*scores)]
        before, labels = labels, [max(range(k), key=lambda c: score[c] - means[c]) for score in scores]
        if labels == before:
            break
    return labels


def read_csv(path: str) -> list[list[str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.reader(file))[1:]


def read_features(path: str) -> list[Row]:
    """Read a Matrix Market file of coordinates, which count from 1."""
    with open(path, encoding="utf-8") as file:
        size, *entries = [line.split() for line in file if not line.startswith("%")]
    rows: list[Row] = [{} for _ in range(int(size[0]))]
    for i, j, x in entries:
        rows[int(i) - 1][int(j) - 1] = float(x)
    return rows


def main() -> None:
    edges, attributes, features, seed, k, alpha, hops = sys.argv[1:]
    number = {row[0]: v for v, row in enumerate(read_csv(attributes))}
    neighbours = [[v] for v in number.values()]  # A node counts as its own neighbour.
    for source, target, *_ in read_csv(edges):
        if source != target:
            neighbours[number[source]].append(number[target])
            neighbours[number[target]].append(number[source])
    rows = read_features(features)

    start = time.perf_counter()
    labels = cluster(rows, neighbours, int(seed), int(k), float(alpha), int(hops))
    print(f"# seconds: {time.perf_counter() - start:.6f}")  # without starting up and reading
    csv.writer(sys.stdout, lineterminator="\n").writerows([("node", "community"), *zip(number, labels)])


if __name__ == "__main__":
    main()
