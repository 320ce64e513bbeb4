"""Interpreting a walk on Python's own objects, which is several times quicker than on arrays.

Python is slow to read one entry of a NumPy array, and slower still to read a field of a record. So
the walk is handed ``memoryview``s of its arrays, and dictionaries in place of its records. It cannot
tell the difference, and so one text serves both the interpreter and the compiler.
"""

from collections.abc import Callable
from typing import Any

from lsys._core.jit import Kernel
from lsys.turtle._kernels import Array, Trail

#: A turtle's state, by field.
State = dict[str, float]


class _Stack(dict[int, State]):
    """States by level. To store one copies it, as storing a record in an array does."""

    def __setitem__(self, level: int, state: State) -> None:
        super().__setitem__(level, state.copy())


def lean_kernel(walk: Callable[..., Any]) -> Kernel:
    """Make a `Kernel` of a walk that has a stack of states, with the walk itself as its stand-in."""
    kernel = Kernel(walk)

    @kernel.stand_in
    def on_python_objects(
        codes: Array, commands: Array, parameters: Array, constants: Any, stack: Array, trail: Trail
    ) -> Any:
        states = _Stack()
        states[0] = {name: float(stack[0][name]) for name in stack.dtype.names or ()}
        views = Trail._make(array.data for array in trail)
        result = walk(codes.data, commands.tolist(), parameters.data, constants, states, views)
        for level, state in states.items():
            stack[level] = tuple(state.values())
        return result

    return kernel
