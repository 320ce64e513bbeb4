"""Right and wrong answers to the coding exercises on the reaction-diffusion gasket."""

import math

import numpy as np


def claussen_ex_no_survivors_right(generations):
    return [2 ** n.bit_count() for n in range(generations)]


def claussen_ex_no_survivors_wrong_in_step(generations):
    """Keep the births that collisions in step leave."""
    return [sum(math.comb(n, j) % 3 > 0 for j in range(n + 1)) for n in range(generations)]


def claussen_ex_no_survivors_wrong_merged(generations):
    """Let any parent make a child."""
    return list(range(1, generations + 1))


def claussen_ex_no_survivors_wrong_late(generations):
    """Count each row after the step, and so miss row 0."""
    return [2 ** n.bit_count() for n in range(1, generations + 1)]


def claussen_ex_no_survivors_wrong_extra_row(generations):
    """List the rows 0 to `generations`, which is one too many."""
    return claussen_ex_no_survivors_right(generations + 1)


def claussen_ex_no_survivors_wrong_right_edge(generations):
    """Let the range of sites stop short of the rightmost child, so that one pulse is left."""
    return [1] * generations


def claussen_ex_lead_power_right(k, digits, lead):
    """Add up the births one by one."""
    times = np.zeros(1)
    for place in 3 ** np.arange(digits):
        shifts = [0, place, place, 2 * place, 2 * place - lead, 2 * place]
        times = np.add.outer(times, shifts).ravel()
    return abs(np.exp(2j * np.pi * k * times / 3**digits).sum()) ** 2


def _brackets(k, digits, early):
    z = np.exp(2j * np.pi * k * 3.0 ** (np.arange(digits) - digits))
    return 1 + 2 * z + (2 + early) * z**2


def claussen_ex_lead_power_wrong_lag(k, digits, lead):
    """Make the births late, and not early."""
    return abs(_brackets(k, digits, np.exp(2j * np.pi * k * lead / 3**digits)).prod()) ** 2


def claussen_ex_lead_power_wrong_size(k, digits, lead):
    """Forget to square."""
    return abs(_brackets(k, digits, np.exp(-2j * np.pi * k * lead / 3**digits)).prod())


def claussen_ex_lead_power_wrong_tripled(k, digits, lead):
    """Triple the lead from digit to digit, along with the angle."""
    angles = 2 * np.pi * k * 3.0 ** (np.arange(digits) - digits)
    return abs(_brackets(k, digits, np.exp(-1j * angles * lead)).prod()) ** 2


def claussen_ex_lead_power_wrong_multiples(k, digits, lead):
    """Take y to be z, z³, z⁶, z⁹ and so on."""
    omega = 2 * np.pi * k / 3**digits
    y = np.exp(1j * omega * np.maximum(3 * np.arange(digits), 1))
    return abs(np.prod(1 + 2 * y + (2 + np.exp(-1j * omega * lead)) * y**2)) ** 2
