"""Kernels that place the bodies of one facies in columns sorted by x.

`cells` and `known` are (column, layer), negative where free or unknown. A body takes only free cells, so
facies placed earlier erode it. `law` is (length, width, thickness, deviation of their logarithms, azimuth,
its deviation, 1 for a lens). A body is (x, y, half length, half width, sine, cosine, top, thickness, lens).
Vertical measures are in layers.
"""

import math

import numpy as np
from numpy.random import Generator

from ...compiled import kernel
from ...data import Floats, Integers

BODY_FIELDS = 9
_X, _Y, _HALF_LENGTH, _HALF_WIDTH, _SINE, _COSINE, _TOP, _THICKNESS, _LENS = range(BODY_FIELDS)
_CANDIDATES = 10
_CORRELATION_REWARD = 3.0
"""The logarithm of the odds in favour of a body for each further well whose bed it explains."""
_THICKNESS_LATITUDE = 0.35
_PATIENCE = 2000
_OVERSHOOT_COST = 100
_SHRINK = 0.8
_MOST_SHRINKS = 30


@kernel()
def _draw(body: Floats, law: Floats, x: float, y: float, scale: float, random: Generator) -> None:
    """A body whose outline holds this point. Large ones hold it more often, which shifts the log-normal."""
    shift = law[3] ** 2 / 2
    body[_HALF_LENGTH] = scale * law[0] / 2 * math.exp(shift + law[3] * random.standard_normal())
    body[_HALF_WIDTH] = scale * law[1] / 2 * math.exp(shift + law[3] * random.standard_normal())
    body[_THICKNESS] = law[2] * math.exp(law[3] * random.standard_normal() - shift)
    azimuth = law[4] + law[5] * random.standard_normal()
    body[_SINE], body[_COSINE], body[_LENS] = math.sin(azimuth), math.cos(azimuth), law[6]
    along, across = 1.0, 1.0
    while (along**2 + across**2 if law[6] else max(abs(along), abs(across))) > 0.9999:
        along, across = 2 * random.random() - 1, 2 * random.random() - 1
    along, across = along * body[_HALF_LENGTH], across * body[_HALF_WIDTH]
    body[_X] = x - along * body[_SINE] - across * body[_COSINE]
    body[_Y] = y - along * body[_COSINE] + across * body[_SINE]


@kernel(inline="always")
def _relief(body: Floats, x: float, y: float) -> float:
    """The share of its thickness that the body has at this point."""
    east, north = x - body[_X], y - body[_Y]
    along = abs(east * body[_SINE] + north * body[_COSINE])
    across = abs(east * body[_COSINE] - north * body[_SINE])
    if along > body[_HALF_LENGTH] or across > body[_HALF_WIDTH]:
        return 0.0
    if not body[_LENS]:
        return 1.0
    return math.sqrt(max(1 - (along / body[_HALF_LENGTH]) ** 2 - (across / body[_HALF_WIDTH]) ** 2, 0.0))


@kernel(inline="always")
def _reach(body: Floats) -> float:
    return body[_HALF_LENGTH] * abs(body[_SINE]) + body[_HALF_WIDTH] * abs(body[_COSINE])


@kernel(inline="always")
def _layers(body: Floats, relief: float, count: int) -> tuple[int, int]:
    """The first cell whose centre is in the body, and the one after the last."""
    base = body[_TOP] + relief * body[_THICKNESS]
    return max(math.ceil(body[_TOP] - 0.5), 0), min(math.ceil(base - 0.5), count)


@kernel()
def _columns(body: Floats, x: Floats) -> tuple[int, int]:
    low, high, edge = 0, len(x), body[_X] - _reach(body)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if x[middle] < edge else (low, middle)
    edge = body[_X] + _reach(body)
    while high < len(x) and x[high] <= edge:
        high += 1
    return low, high


@kernel()
def paint(body: Floats, x: Floats, y: Floats, cells: Integers, facies: int) -> None:
    low, high = _columns(body, x)
    for column in range(low, high):
        relief = _relief(body, x[column], y[column])
        if relief > 0:
            first, stop = _layers(body, relief, cells.shape[1])
            for layer in range(first, stop):
                if cells[column, layer] < 0:
                    cells[column, layer] = facies


@kernel()
def _appraise(
    body: Floats, x: Floats, y: Floats, cells: Integers, known: Integers, facies: int, appeal: Floats
) -> tuple[int, float]:
    """The cells that the body would take, or −1 if a well forbids it, and the sum of their appeal."""
    taken, total = 0, 0.0
    low, high = _columns(body, x)
    for column in range(low, high):
        relief = _relief(body, x[column], y[column])
        if relief > 0:
            first, stop = _layers(body, relief, cells.shape[1])
            for layer in range(first, stop):
                if cells[column, layer] < 0:
                    if known[column, layer] >= 0 and known[column, layer] != facies:
                        return -1, 0.0
                    taken += 1
                    total += appeal[column, layer]
    return taken, total


@kernel()
def _bed(cells: Integers, known: Integers, facies: int, layer: int) -> tuple[int, int, float, float]:
    """In one well: the uncovered bed around this cell, and how far a body could reach up and down."""
    first, stop, count = layer, layer + 1, len(cells)
    while first > 0 and known[first - 1] == facies and cells[first - 1] < 0:
        first -= 1
    while stop < count and known[stop] == facies and cells[stop] < 0:
        stop += 1
    roof, floor = first, stop
    while roof > 0 and (cells[roof - 1] >= 0 or known[roof - 1] < 0 or known[roof - 1] == facies):
        roof -= 1
    while floor < count and (cells[floor] >= 0 or known[floor] < 0 or known[floor] == facies):
        floor += 1
    return first, stop, float(roof if roof else -count), float(floor if floor < count else 2 * count)


@kernel()
def _fit(body: Floats, relief: float, bed: tuple[int, int, float, float], random: Generator) -> float:
    """Set the body in the bed, at its top or base if too thin for it. Returns the log-odds of its stretch."""
    first, stop, roof, floor = bed
    drawn = relief * body[_THICKNESS]
    thickness = min(max(drawn, 1.0), floor - roof)
    if thickness < 0.65 * (stop - first):
        body[_TOP] = first if random.random() < 0.5 else stop - thickness
    else:
        thickness = max(thickness, stop - first)
        highest, lowest = max(roof, stop - thickness), min(first, floor - thickness)
        body[_TOP] = highest + random.random() * (lowest - highest)
    body[_THICKNESS] = thickness / relief
    return -0.5 * (math.log(thickness / drawn) / _THICKNESS_LATITUDE) ** 2


@kernel()
def _kept(bodies: Floats, count: int, body: Floats) -> Floats:
    if count == len(bodies):
        bodies = np.concatenate((bodies, bodies))
    for field in range(BODY_FIELDS):
        bodies[count, field] = body[field]
    return bodies


@kernel()
def cover_wells(
    x: Floats,
    y: Floats,
    cells: Integers,
    known: Integers,
    appeal: Floats,
    informed: bool,
    wells: Integers,
    beds: Integers,
    facies: int,
    law: Floats,
    random: Generator,
) -> Floats:
    """Put a body through each of `beds`, which are (well, layer), unless one covers it already.

    `wells` are the columns with known cells. Of the candidates that no well forbids, one is drawn with odds
    for the beds that it explains and, if `informed`, for its cells' appeal. Forbidden ones shrink.
    This is a heuristic, not a sample of the exact posterior.
    """
    well_x, well_y, well_cells, well_known = x[wells], y[wells], cells[wells], known[wells]
    bodies, body, count = np.empty((64, BODY_FIELDS)), np.empty(BODY_FIELDS), 0
    for index in range(len(beds)):
        well, layer = int(beds[index, 0]), int(beds[index, 1])
        while well_cells[well, layer] < 0:
            bed = _bed(well_cells[well], well_known[well], facies, layer)
            best, tries = -math.inf, 0
            while best == -math.inf or tries < _CANDIDATES:
                _draw(body, law, well_x[well], well_y[well], _SHRINK ** (tries // _CANDIDATES), random)
                tries += 1
                relief = _relief(body, well_x[well], well_y[well])
                odds = _fit(body, relief, bed, random)
                taken = _appraise(body, well_x, well_y, well_cells, well_known, facies, appeal)[0]
                if taken <= 0:
                    continue
                odds += _CORRELATION_REWARD * taken / max(bed[1] - bed[0], relief * body[_THICKNESS])
                if informed:
                    taken, total = _appraise(body, x, y, cells, known, facies, appeal)
                    odds += total / taken
                # The largest of log-odds plus Gumbel noise is a draw in proportion to the odds.
                odds -= math.log(random.standard_exponential() + 1e-300)
                if odds > best:
                    best, bodies = odds, _kept(bodies, count, body)
            paint(bodies[count], x, y, cells, facies)
            paint(bodies[count], well_x, well_y, well_cells, facies)
            count += 1
    return bodies[:count]


@kernel()
def _draw_anywhere(body: Floats, law: Floats, x: Floats, y: Floats, scale: float, random: Generator) -> None:
    """Evenly among the bodies that meet any column: each counts only from the first that it holds."""
    while True:
        column = int(random.random() * len(x))
        _draw(body, law, x[column], y[column], scale, random)
        edge, other = body[_X] - _reach(body), column - 1
        while other >= 0 and x[other] >= edge and not _relief(body, x[other], y[other]):
            other -= 1
        if other < 0 or x[other] < edge:
            return


@kernel()
def fill(
    x: Floats,
    y: Floats,
    cells: Integers,
    known: Integers,
    appeal: Floats,
    wanted: int,
    tolerance: int,
    facies: int,
    law: Floats,
    random: Generator,
) -> Floats:
    """Add bodies at random until they have taken `wanted` cells, give or take `tolerance`.

    A body is kept with the probability exp(mean `appeal` of the cells that it takes). Bodies shrink while
    none of full size finds room.
    """
    bodies, body, count = np.empty((64, BODY_FIELDS)), np.empty(BODY_FIELDS), 0
    failures, shrinks = 0, 0
    while wanted > 0 and shrinks < _MOST_SHRINKS:
        scale = _SHRINK**shrinks
        _draw_anywhere(body, law, x, y, scale, random)
        body[_THICKNESS] = max(body[_THICKNESS] * math.sqrt(scale), 1.0)
        body[_TOP] = random.random() * (cells.shape[1] + body[_THICKNESS]) - body[_THICKNESS]
        taken, total = _appraise(body, x, y, cells, known, facies, appeal)
        if taken <= 0 or random.random() > math.exp(total / taken):
            failures += 1
        elif taken <= wanted + tolerance:
            paint(body, x, y, cells, facies)
            bodies = _kept(bodies, count, body)
            count, wanted, failures = count + 1, wanted - taken, 0
        elif wanted <= tolerance:
            break
        else:
            failures += _OVERSHOOT_COST
        if failures >= _PATIENCE:
            failures, shrinks = 0, shrinks + 1
    return bodies[:count]
