"""The loops that find each symbol's neighbours in a word with branches.

A context follows the plant, and not the text. In ``A[B]C``, both B and C have A as their left
neighbour. The right neighbour of A is C, for a side branch is skipped, and B has none.

Each loop makes one pass over the word, and carries along what the next symbol will see behind it.
On entering a branch it puts that on a `stack`, and on leaving the branch it takes it back. Brackets
need not balance: leaving a branch that was never entered leads beyond the end of the word.

Throughout, `codes` is the word, `roles` says what each code means to a context, and `stack` has a
place for every branch.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsys._core.jit import Kernel, helper

Array = NDArray[Any]
#: The roles: a symbol that contexts skip, one that they see, ``[`` and ``]``.
IGNORED, ORDINARY, STARTS_BRANCH, ENDS_BRANCH = range(4)


class Side(NamedTuple):
    """How the views on one side are made. `_neighbors` says what a view is."""

    #: The digit of each code.
    digits: Array
    #: The bits of one digit.
    digit_bits: int
    #: All the bits of a view.
    mask: int
    #: The view from the last symbol on this side, which sees only what lies beyond the word.
    beyond: int


@helper
def _after_passing(view: int, code: Any, side: Side) -> int:
    """Make a symbol the nearest neighbour in a view. The farthest drops out."""
    moved_away = view << side.digit_bits
    return (moved_away | int(side.digits[code])) & side.mask


@helper
def _note_right_views(codes: Array, roles: Array, side: Side, stack: Array, views: Array) -> None:
    """Go from right to left, and put each symbol's right view into `views`."""
    depth, view = 0, side.beyond
    for back in range(len(codes)):
        i = np.uint64(len(codes) - 1 - back)  # an unsigned index is not tested for being negative
        views[i] = view
        role = roles[codes[i]]
        view = _after_passing(view, codes[i], side) if role == ORDINARY else view
        if role == ENDS_BRANCH:
            stack[depth] = view
            depth += 1
            view = 0  # the tip of a branch sees nothing to its right
        elif role == STARTS_BRANCH:
            view = int(stack[depth - 1]) if depth else side.beyond
            depth = max(depth - 1, 0)


@Kernel
def look_up_neighbors(
    codes: Array, roles: Array, left: Side, right: Side, table: Array, stack: Array, labels: Array
) -> None:
    """Fill `labels` with ``table[code, left view, right view]`` for each symbol."""
    _note_right_views(codes, roles, right, stack, labels)  # they wait there, to save an array
    depth, view = 0, left.beyond
    for i in range(len(codes)):
        code, right_view = codes[i], labels[i]
        labels[i] = table[code, np.uint64(view), right_view]
        role = roles[code]
        view = _after_passing(view, code, left) if role == ORDINARY else view
        if role == STARTS_BRANCH:
            stack[depth] = view  # the view itself stays: a branch sees the stem that bears it
            depth += 1
        elif role == ENDS_BRANCH:
            view = int(stack[depth - 1]) if depth else left.beyond
            depth = max(depth - 1, 0)


@look_up_neighbors.stand_in
def _look_up_in_python(
    codes: Array, roles: Array, left: Side, right: Side, table: Array, stack: Array, labels: Array
) -> None:
    """The two passes are one loop, run each way. NumPy then looks up all the labels."""
    left_views, right_views = np.empty_like(labels), np.empty_like(labels)
    _note_views(codes, roles, left, STARTS_BRANCH, left_views)
    _note_views(codes[::-1], roles, right, ENDS_BRANCH, right_views[::-1])
    labels[:] = table[codes, left_views, right_views]


def _note_views(codes: Array, roles: Array, side: Side, enters: int, views: Array) -> None:
    """Fill `views` with what each symbol sees behind it. A bracket of the role `enters` leads in."""
    role_of, digit_of = roles.tolist(), side.digits.tolist()
    digit_bits, mask, view = side.digit_bits, side.mask, side.beyond
    noted = views.data  # which Python fills more quickly than an array
    stack = []
    for i, code in enumerate(codes.data):
        noted[i] = view
        role = role_of[code]
        if role == ORDINARY:
            view = ((view << digit_bits) | digit_of[code]) & mask
        elif role == enters:
            stack.append(view)
            if role == ENDS_BRANCH:  # we have come to the tip, which sees nothing to its right
                view = 0
        elif role != IGNORED:
            view = stack.pop() if stack else side.beyond


class Links(NamedTuple):
    """For each position of a word, the positions that a context may go on to.

    A word of n symbols has two more positions. Position n is *beyond* its ends, where the end marker
    matches. Position n + 1 is *nowhere*, past the tip of a branch, where nothing does. A link that
    no rule needs is an empty array.
    """

    #: The neighbour toward the root.
    left: Array
    #: The next symbol on the same branch.
    right: Array
    #: The next symbol of the text that is not ignored, where a context's ``[`` must stand.
    following: Array
    #: The ``]`` that ends this branch. A context's ``]`` skips all before it.
    branch_end: Array


@helper
def _link_leftward(codes: Array, roles: Array, stack: Array, left: Array) -> None:
    beyond = len(codes)
    depth, neighbor = 0, beyond
    for i in range(len(codes)):
        left[i] = neighbor
        role = roles[codes[i]]
        if role == ORDINARY:
            neighbor = i
        elif role == STARTS_BRANCH:
            stack[depth] = neighbor
            depth += 1
        elif role == ENDS_BRANCH:
            neighbor = int(stack[depth - 1]) if depth else beyond
            depth = max(depth - 1, 0)


@helper
def _link_rightward(codes: Array, roles: Array, stack: Array, links: Links) -> None:
    """Go from right to left. The stack holds the positions of the ``]`` that we are inside of."""
    beyond, nowhere = len(codes), len(codes) + 1
    depth, neighbor, following = 0, beyond, beyond
    for i in range(len(codes) - 1, -1, -1):
        links.right[i] = neighbor
        if len(links.following):
            links.following[i] = following
        if len(links.branch_end):
            links.branch_end[i] = stack[depth - 1] if depth else nowhere
        role = roles[codes[i]]
        if role != IGNORED:
            following = i
        if role == ORDINARY:
            neighbor = i
        elif role == ENDS_BRANCH:
            stack[depth] = i
            depth += 1
            neighbor = nowhere
        elif role == STARTS_BRANCH:
            # The symbol before a branch has the same right neighbour as the branch's ] has.
            neighbor = int(links.right[stack[depth - 1]]) if depth else beyond
            depth = max(depth - 1, 0)


@Kernel
def link(codes: Array, roles: Array, stack: Array, links: Links) -> None:
    """Fill in those of the `links` that are not empty."""
    if len(links.left):
        _link_leftward(codes, roles, stack, links.left)
    if len(links.right):
        _link_rightward(codes, roles, stack, links)


@link.stand_in
def _link_in_python(codes: Array, roles: Array, stack: Array, links: Links) -> None:
    """Run the same loops on ``memoryview``s, which Python reads more quickly than arrays."""
    views: list[Any] = [array.data for array in (codes, roles, stack, *links)]
    codes, roles, stack, links = views[0], views[1], views[2], Links._make(views[3:])
    if len(links.left):
        _link_leftward(codes, roles, stack, links.left)
    if len(links.right):
        _link_rightward(codes, roles, stack, links)
