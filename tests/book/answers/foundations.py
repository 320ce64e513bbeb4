"""Right and wrong answers to the coding exercises of the foundations."""

from collections import Counter

import numpy as np
from scipy import ndimage, signal

import lsys


def foundations_ex_length_right(axiom, rules, steps):
    if steps == 0:
        return len(axiom)
    return sum(foundations_ex_length_right(rules.get(s, s), rules, steps - 1) for s in axiom)


def foundations_ex_length_wrong_no_rule(axiom, rules, steps):
    """Drop the symbols that have no rule."""
    if steps == 0:
        return len(axiom)
    return sum(
        foundations_ex_length_wrong_no_rule(rules.get(s, ""), rules, steps - 1) for s in axiom
    )


def foundations_ex_length_wrong_late(axiom, rules, steps):
    """Call the axiom generation 1, and so take a step too few."""
    return foundations_ex_length_right(axiom, rules, max(steps - 1, 0))


def foundations_ex_length_wrong_in_turn(axiom, rules, steps):
    """Apply the rules one after another, so that each sees the children of the last."""
    counts = Counter(axiom)
    for _ in range(steps):
        for symbol, successor in rules.items():
            number = counts.pop(symbol, 0)
            for child in successor:
                counts[child] += number
    return counts.total()


def foundations_ex_length_wrong_one_of_each(axiom, rules, steps):
    """Start the count of each symbol of the axiom at 1, however often it occurs."""
    return foundations_ex_length_right(set(axiom), rules, steps)


def foundations_ex_length_wrong_transposed(axiom, rules, steps):
    """Multiply the counts by the growth matrix from the wrong side."""
    symbols = sorted(set(axiom).union(rules, *rules.values()))
    matrix = np.array([[rules.get(a, a).count(b) for b in symbols] for a in symbols], dtype=object)
    return sum(np.linalg.matrix_power(matrix, steps) @ [axiom.count(s) for s in symbols])


def foundations_ex_memory_right(word, angle):
    return lsys.turtle.trace(word, angle).segments[:, 1]


def foundations_ex_memory_wrong_heading(word, angle):
    """Note the position, but not the heading."""
    at, heading, notes, points = 0j, 1j, [], []
    for symbol in word:
        if symbol == "F":
            at += heading
            points.append((at.real, at.imag))
        elif symbol in "+-":
            heading *= np.exp(1j * np.radians(angle if symbol == "+" else -angle))
        elif symbol == "[":
            notes.append(at)
        elif symbol == "]":
            at = notes.pop()
    return points


def _ends(word, angle, recall):
    at, heading, notes, points = 0j, 1j, [], []
    for symbol in word:
        if symbol == "F":
            at += heading
            points.append((at.real, at.imag))
        elif symbol in "+-":
            heading *= np.exp(1j * np.radians(angle if symbol == "+" else -angle))
        elif symbol == "[":
            notes.append((at, heading))
        elif symbol == "]":
            at, heading = recall(notes)
    return points


def foundations_ex_memory_wrong_one_note(word, angle):
    """Keep only the latest note, and no stack."""
    return _ends(word, angle, recall=lambda notes: notes[-1])


def foundations_ex_memory_wrong_queue(word, angle):
    """Take off the oldest note, and not the newest."""
    return _ends(word, angle, recall=lambda notes: notes.pop(0))


def foundations_ex_memory_wrong_clockwise(word, angle):
    """Turn right at a plus."""
    return foundations_ex_memory_right(word.translate(str.maketrans("+-", "-+")), angle)


def foundations_ex_memory_wrong_right_angles(word, angle):
    """Always turn by 90°."""
    return foundations_ex_memory_right(word, 90)


def foundations_ex_dimension_right(successor, angle):
    drawing = lsys.draw(lsys.System("F", {"F": successor}), 3, angle=angle)
    return np.log(len(drawing)) / np.log(np.hypot(*drawing.position))


def foundations_ex_dimension_wrong_koch(successor, angle):
    """Take the Koch curve's factor of 3 for every curve."""
    return np.log(successor.count("F")) / np.log(3)


def _end(successor, angle):
    return lsys.turtle.trace(successor, angle).position


def foundations_ex_dimension_wrong_symbols(successor, angle):
    """Count the turns among the segments."""
    return np.log(len(successor)) / np.log(np.hypot(*_end(successor, angle)))


def foundations_ex_dimension_wrong_height(successor, angle):
    """Measure how far up the curve ends, and not how far away."""
    return np.log(successor.count("F")) / np.log(abs(_end(successor, angle)[1]))


def foundations_ex_dimension_wrong_inverted(successor, angle):
    """Divide ln s by ln N."""
    return 1 / foundations_ex_dimension_right(successor, angle)


def foundations_ex_dimension_wrong_city_blocks(successor, angle):
    """Add the two coordinates of the end, in place of the straight distance."""
    return np.log(successor.count("F")) / np.log(np.abs(_end(successor, angle)).sum())


def foundations_ex_mirror_right(rule):
    digits = f"{rule:08b}"
    return int("".join(digits[i] for i in (0, 4, 2, 6, 1, 5, 3, 7)), 2)


def foundations_ex_mirror_wrong_digits(rule):
    """Reverse the rule's digits, not its neighbourhoods."""
    return int(f"{rule:08b}"[::-1], 2)


def _reordered(rule, places):
    digits = f"{rule:08b}"
    return int("".join(digits[i] for i in places), 2)


def foundations_ex_mirror_wrong_one_pair(rule):
    """Exchange the results for 100 and 001, but forget 110 and 011."""
    return _reordered(rule, (0, 1, 2, 6, 4, 5, 3, 7))


def foundations_ex_mirror_wrong_in_place(rule):
    """Overwrite the table while reading it, so that each pair ends with one result."""
    return _reordered(rule, (0, 4, 2, 6, 4, 5, 6, 7))


def foundations_ex_mirror_wrong_colors(rule):
    """Exchange zeros and ones, and not left and right."""
    return 255 - int(f"{rule:08b}"[::-1], 2)


def foundations_ex_mirror_wrong_seven_cases(rule):
    """Loop over range(7), and so lose the neighbourhood 111."""
    return foundations_ex_mirror_right(rule % 128)


def foundations_ex_life_right(grid):
    block = ndimage.convolve(grid, np.ones((3, 3), dtype=int), mode="wrap")
    return (block == 3) | ((block == 4) & (grid == 1))


def foundations_ex_life_wrong_counts_itself(grid):
    """Count the cell among its own neighbours."""
    count = ndimage.convolve(grid, np.ones((3, 3), dtype=int), mode="wrap")
    return ((count == 3) | ((count == 2) & (grid == 1))).astype(int)


def _neighbors(grid, mode="wrap"):
    return ndimage.convolve(grid, [[1, 1, 1], [1, 0, 1], [1, 1, 1]], mode=mode)


def foundations_ex_life_wrong_edges(grid):
    """Let the grid end at its edges."""
    count = _neighbors(grid, mode="constant")
    return (count == 3) | ((count == 2) & (grid == 1))


def foundations_ex_life_wrong_immortal(grid):
    """Only switch cells on, as frost does."""
    return (_neighbors(grid) == 3) | (grid == 1)


def foundations_ex_life_wrong_crowds(grid):
    """Let a cell survive with any number of neighbours from two up."""
    count = _neighbors(grid)
    return (count == 3) | ((count >= 2) & (grid == 1))


def foundations_ex_life_wrong_three_kill(grid):
    """Let three neighbours give birth, but keep nobody alive."""
    return _neighbors(grid) == 3 - grid


def foundations_ex_life_wrong_in_place(grid):
    """Update cell by cell, so that a cell sees its neighbours' next states."""
    for cell in np.ndindex(grid.shape):
        count = _neighbors(grid)[cell]
        grid[cell] = count == 3 or (count == 2 and grid[cell] == 1)
    return grid


def foundations_ex_life_wrong_many_parents(grid):
    """Let three neighbours or more give birth."""
    count = _neighbors(grid)
    return np.where(grid == 1, (count == 2) | (count == 3), count >= 3)


def foundations_ex_pieces_right(x, pieces):
    rows = np.resize(x, (pieces, len(x) // pieces))
    return np.mean(abs(np.fft.rfft(rows)[:, 1:]) ** 2, axis=0) / rows.shape[1]


def foundations_ex_pieces_wrong_leftover(x, pieces):
    """Keep a short piece at the end."""
    length = len(x) // pieces
    rows = [x[start : start + length] for start in range(0, len(x), length)]
    return np.mean([lsys.analysis.periodogram(row).power for row in rows], axis=0)


def foundations_ex_pieces_wrong_order(x, pieces):
    """Average the pieces, and then take one periodogram."""
    rows = np.resize(x, (pieces, len(x) // pieces))
    return lsys.analysis.periodogram(rows.mean(axis=0)).power


def _powers(x, pieces):
    rows = np.resize(x, (pieces, len(x) // pieces))
    return np.array([lsys.analysis.periodogram(row).power for row in rows])


def foundations_ex_pieces_wrong_median(x, pieces):
    """Take the median, which for two pieces is the mean."""
    return np.median(_powers(x, pieces), axis=0)


def foundations_ex_pieces_wrong_first_and_last(x, pieces):
    """Use only the first piece and the last."""
    return _powers(x, pieces)[[0, -1]].mean(axis=0)


def foundations_ex_pieces_wrong_interleaved(x, pieces):
    """Reshape the wrong way round, which deals the values out like cards."""
    dealt = np.resize(x, (len(x) // pieces, pieces)).T
    return foundations_ex_pieces_right(dealt.ravel(), pieces)


def foundations_ex_pieces_wrong_drops_start(x, pieces):
    """Drop what is left over from the start."""
    return foundations_ex_pieces_right(x[len(x) % pieces :], pieces)


def foundations_ex_pieces_wrong_amplitudes(x, pieces):
    """Average the amplitudes, and then square."""
    return np.sqrt(_powers(x, pieces)).mean(axis=0) ** 2


def foundations_ex_window_right(x):
    _, power = signal.periodogram(x, window="hann", return_onesided=False)
    return power[1 : len(x) // 2 + 1]


def foundations_ex_window_wrong_triangle(x):
    """Use a triangle, which for four values is the same as the Hann window."""
    window = signal.get_window("bartlett", len(x))
    return lsys.analysis.periodogram((x - x.mean()) * window).power / np.mean(window**2)


def foundations_ex_window_wrong_mean(x):
    """Leave the mean in, so that the window itself shows in the spectrum."""
    window = signal.get_window("hann", len(x))
    return lsys.analysis.periodogram(x * window).power / np.mean(window**2)


def foundations_ex_window_wrong_symmetric(x):
    """Use np.hanning, whose formula has T - 1 in place of T."""
    window = np.hanning(len(x))
    return lsys.analysis.periodogram((x - x.mean()) * window).power / np.mean(window**2)


def foundations_ex_window_wrong_scale(x):
    """Divide by the square of the mean of w, and not by the mean of its square."""
    window = signal.get_window("hann", len(x))
    return lsys.analysis.periodogram((x - x.mean()) * window).power / np.mean(window) ** 2


def foundations_ex_window_wrong_median(x):
    """Subtract the median."""
    window = signal.get_window("hann", len(x))
    return lsys.analysis.periodogram((x - np.median(x)) * window).power / np.mean(window**2)


def foundations_ex_lopsided_right(p, q):
    """Take the known eigenvalue 1 from the sum of the diagonal."""
    return (1 - p) + (1 - q) - 1


def foundations_ex_lopsided_wrong_symmetric(p, q):
    """Use p in both rows."""
    return 1 - 2 * p


def foundations_ex_lopsided_wrong_size(p, q):
    """Give the size of the eigenvalue, without its sign."""
    return abs(1 - p - q)


def foundations_ex_lopsided_wrong_rows_swapped(p, q):
    """Put the chance of a change on the diagonal."""
    return p + q - 1


def foundations_ex_lopsided_wrong_second_row(p, q):
    """Write the second row as [1 - q, q], after the pattern of the first."""
    return q - p
