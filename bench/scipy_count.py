"""One orientation as a SciPy user would write it. Prints the seconds, the maximum and its clusters."""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

WINDOW, STEP, ETA = 16.0, 0.005, 0.5


def projected_sites(length: float, radius: float, theta: float, phi: float) -> NDArray[np.float64]:
    st, ct, sp, cp = np.sin(theta), np.cos(theta), np.sin(phi), np.cos(phi)
    axes = np.array([[ct * cp, ct * sp, -st], [-sp, cp, 0], [st * cp, st * sp, ct]])
    steep = int(np.argmax(np.abs(axes[2])))
    half = WINDOW / 2 + radius
    reach = int(half * np.sqrt(2) / abs(axes[2, steep])) + 2
    top = int(length / 2) + 2 * reach
    layers, a, b = np.mgrid[-top : top + 1, -reach : reach + 1, -reach : reach + 1].reshape(3, -1)
    sites = np.rint(np.outer(layers, axes[2] / axes[2, steep])).astype(int)
    sites[:, (steep + 1) % 3] += a
    sites[:, (steep + 2) % 3] += b
    seen = sites[(sites % 2 == sites[:, :1] % 2).all(axis=1)] @ axes.T
    inside = (np.abs(seen[:, :2]) <= half).all(axis=1) & (-length / 2 <= seen[:, 2]) & (seen[:, 2] < length / 2)
    return np.asarray(seen[inside, :2])


def clusters(points: NDArray[np.float64]) -> int:
    pairs = cKDTree(points).query_pairs(ETA * (1 - 1e-9), output_type="ndarray")
    links = coo_matrix((np.ones(len(pairs)), pairs.T), shape=(len(points), len(points)))
    return int(connected_components(links, directed=False)[0])


def main() -> None:
    length, radius, theta, phi = map(float, sys.argv[1:])
    start = time.perf_counter()
    side = np.linspace(-WINDOW / 2, WINDOW / 2, round(WINDOW / STEP) + 1)
    grid = np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)
    tree = cKDTree(projected_sites(length, radius, np.radians(theta), np.radians(phi)))
    counts = tree.query_ball_point(grid, radius, return_length=True)
    found = [clusters(grid[counts == extreme]) for extreme in (counts.max(), counts.min())]
    print(time.perf_counter() - start, counts.max(), found[0])


if __name__ == "__main__":
    main()
