"""Made-up students, who do the homework by methods of their own and then spoil it in known ways.

The solutions here use neither the book's solutions nor ``lsys``, so they are the key's plain twin.
"""

import contextlib
import copy
import io
import os
from unittest import mock

import nbformat
import numpy as np
from nbformat.v4 import new_output

#: For each week, code that leaves the right answers in the dictionary `mine`.
WORKING = {
    1: """
word = "a"
for _ in range(2):
    word = "".join(rules[letter] for letter in word)
def length_after(steps):
    counts = {"a": 1, "b": 0}
    for _ in range(steps):
        counts = {c: sum(counts[p] * rules[p].count(c) for p in "ab") for c in "ab"}
    return counts["a"] + counts["b"]
mine = dict(generation_2=word, length=length_after(n),
            factor=round(length_after(201) / length_after(200), 3))
""",
    2: """
def step(cells):
    ring = cells[-1] + cells + cells[0]
    return "".join(str(rule >> int(ring[i:i + 3], 2) & 1) for i in range(len(cells)))
bits, counts = 1, []
for _ in range(t + 1):
    counts.append(bits.bit_count())
    bits ^= bits << 2
mine = dict(row_1=step(row), row_2=step(step(row)), ones_in_row=counts[t],
            ones_before=sum(counts[:t]))
""",
    # This follows the hint, with its hundred points.
    3: """
g = abs(1 + a * np.exp(2j * np.pi * np.arange(100) / 100)) ** 2
signal = a ** np.bitwise_count(np.arange(2**16)).astype(float)
k = np.arange(1, 2**13 + 1)
slope = np.polyfit(np.log(k), np.log(abs(np.fft.fft(signal)[k]) ** 2), 1)[0]
mine = dict(geometric=round(np.log2(g[0]) - np.log2(g).mean(), 3),
            arithmetic=round(np.log2(g[0] / g.mean()), 3), fitted=round(-slope, 3))
""",
    4: """
rng = seeded("mine")
runs = []
for _ in range(20):
    word = np.ones(1, dtype=np.int8)
    while word.size < 10**5:
        flips = rng.random(word.size) < p
        word = np.repeat(np.where(flips, -word, word), 2 - flips)
    word = word[:10**5]
    runs.append([np.mean(word[d:] * word[:-d]) for d in (10, 100)])
means, errors = np.mean(runs, axis=0), np.std(runs, axis=0, ddof=1) / 20**0.5
c = np.log((2 - p) / (2 - 3 * p)) / np.log(2 - p)
mine = dict(printed_c=round(c, 3), corrected_c=round(2 * c, 3), near=means[0],
            near_error=errors[0], far=means[1], far_error=errors[1])
""",
    5: """
from math import comb
def law(is_shared):
    chances = {1: 1.0}
    for _ in range(3):
        after = {}
        for size, chance in chances.items():
            binomial = {j: comb(size, j) * q**j * (1 - q)**(size - j) for j in range(size + 1)}
            for more, odds in ({0: 1 - q, size: q} if is_shared else binomial).items():
                after[size + more] = after.get(size + more, 0) + chance * odds
        chances = after
    return chances
mine = dict(mean_length=round(sum(size * odds for size, odds in law(False).items()), 4),
            shared=round(law(True)[2], 4), separate=round(law(False)[2], 4))
""",
    6: """
def eigenvalues(slip):
    own = (1 - slip) * usual.count("1") + slip * opposite.count("1")
    other = len(usual) - own
    return np.linalg.eigvalsh([[own, other], [other, own]])
low, high = eigenvalues(p)
grid = np.arange(0, 0.5, 0.0002)
end = next(slip for slip in grid if eigenvalues(slip)[0] ** 2 < high)
mine = dict(larger=round(high, 3), smaller=round(low, 3),
            alpha=round(np.log(low**2 / high) / np.log(high), 3), threshold=round(end, 3))
""",
}
WORDS = "The fit averages logarithms, so it should match the geometric mean."


def cell(notebook, name):
    return next(each for each in notebook.cells if each.id == name)


def run(notebook):
    """Run the cells as Run All does, but in this process, which is quicker than a kernel."""
    variables = {"np": np}
    code = [each for each in notebook.cells if each.cell_type == "code"]
    for each in code:
        each.outputs, each.execution_count = [], None
    with mock.patch.dict(os.environ):
        for count, each in enumerate(code, start=1):
            each.execution_count = count
            try:
                with contextlib.redirect_stdout(io.StringIO()) as printed:
                    exec(each.source, variables)
            except Exception as error:
                name = type(error).__name__
                each.outputs = [new_output("error", ename=name, evalue="", traceback=[])]
                break
            if printed.getvalue():
                each.outputs = [new_output("stream", text=printed.getvalue())]
    return variables


def solved(handout, week, words=WORDS, **otherwise):
    """Return the handout filled in and run. `otherwise` has code for answers that are to differ."""
    notebook = copy.deepcopy(handout)
    cell(notebook, "working").source = WORKING[week].strip()
    answers = cell(notebook, "answers")
    names = [line.split()[0] for line in answers.source.splitlines()]
    answers.source = "\n".join(
        f"{name} = {otherwise.get(name, f'mine[{name!r}]')}" for name in names
    )
    if words:
        cell(notebook, "words").source = words
    run(notebook)
    return notebook


def saved(notebook):
    return nbformat.writes(notebook).encode()
