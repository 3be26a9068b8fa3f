"""The Gibbs sampler of the matrix mixture (Elrod 2019, section 1.6.3).

Each sweep draws every component's weight and precision given its members, and then every error's component
given those. `gibbs_members` does the second step, and describes the arrays `sums` and `forms`.
"""

import math

import numpy as np

from closepass.numerics.arrays import Floats, Ints
from closepass.numerics.compiled import kernel
from closepass.realism.mixtures.gibbs_members import (
    BLOCK,
    COUNT,
    NN,
    NR,
    NT,
    OFFSET,
    RR,
    SPARE_ROWS,
    TR,
    TT,
    WEIGHT,
    Keys,
    Singles,
    draw_members,
    hot_loop,
)

# Each covariance has the prior inverse-Wishart(I, 5), whose mean is I.
PRIOR_FREEDOM = 5.0
# Single-precision sums are good to a few parts in 1e7. Adding this share of their trace to the diagonal
# keeps a component that holds one wild error positive definite.
ROUNDING_GUARD = 2e-6
_LEAST_WEIGHT = 1e-30  # so that its logarithm is finite
HALF_LOG2_E = 0.5 / math.log(2)


def prior_counts(components: int) -> Floats:
    """Return the parameters of the weights' Dirichlet prior: α_g = 1.5^(G − g) / G, for G components."""
    return 1.5 ** np.arange(components - 1.0, -1.0, -1.0) / components


@hot_loop
def _draw_component(sums: Floats, prior_count: float, generator: np.random.Generator, form: Floats) -> None:
    """Draw one component's weight and precision given the sums of its members, and write them to `form`.

    The weight is drawn up to a scale that all the components share. The precision is Wishart(Γ⁻¹, ν) with Γ =
    I + Σzzᵀ = LLᵀ. By Bartlett's decomposition it is FFᵀ with F = L⁻ᵀA, where the triangular A has χ variates
    on its diagonal and normal ones above it.
    """
    ridge = 1.0 + ROUNDING_GUARD * (sums[RR] + sums[TT] + sums[NN])
    inverse_rr = 1.0 / math.sqrt(sums[RR] + ridge)
    root_tr, root_nr = sums[TR] * inverse_rr, sums[NR] * inverse_rr
    inverse_tt = 1.0 / math.sqrt(sums[TT] + ridge - root_tr * root_tr)
    root_nt = (sums[NT] - root_nr * root_tr) * inverse_tt
    inverse_nn = 1.0 / math.sqrt(sums[NN] + ridge - root_nr * root_nr - root_nt * root_nt)

    half_freedom = 0.5 * (PRIOR_FREEDOM + sums[COUNT])
    factor_nn = math.sqrt(2 * generator.standard_gamma(half_freedom)) * inverse_nn
    factor_tn = (generator.standard_normal() - root_nt * factor_nn) * inverse_tt
    factor_rn = (generator.standard_normal() - root_tr * factor_tn - root_nr * factor_nn) * inverse_rr
    factor_tt = math.sqrt(2 * generator.standard_gamma(half_freedom - 0.5)) * inverse_tt
    factor_rt = (generator.standard_normal() - root_tr * factor_tt) * inverse_rr
    factor_rr = math.sqrt(2 * generator.standard_gamma(half_freedom - 1.0)) * inverse_rr
    weight = max(generator.standard_gamma(prior_count + sums[COUNT]), _LEAST_WEIGHT)

    form[RR] = -HALF_LOG2_E * (factor_rr * factor_rr + factor_rt * factor_rt + factor_rn * factor_rn)
    form[TR] = -2 * HALF_LOG2_E * (factor_rt * factor_tt + factor_rn * factor_tn)
    form[TT] = -HALF_LOG2_E * (factor_tt * factor_tt + factor_tn * factor_tn)
    form[NR] = -2 * HALF_LOG2_E * factor_rn * factor_nn
    form[NT] = -2 * HALF_LOG2_E * factor_tn * factor_nn
    form[NN] = -HALF_LOG2_E * factor_nn * factor_nn
    form[OFFSET] = math.log2(weight * factor_rr * factor_tt * factor_nn)
    form[WEIGHT] = weight


@kernel
def run_chain(
    blocks: Singles,
    errors: int,
    error_keys: Keys,
    sweep_keys: Keys,
    slots: Ints,
    dirichlet: Floats,
    generator: np.random.Generator,
    sums: Floats,
    forms: Floats,
) -> None:
    """Run one sweep for each of `sweep_keys`, starting from the members that are summed in `sums[0]`.

    Sweep i leaves its parameters in `forms[slots[i]]` and the sums of its members in `sums[slots[i]]`.
    `errors` is the number of errors in `blocks`, and `dirichlet` is the prior of the weights.
    """
    blocks = blocks.copy()  # Numba aligns its arrays for vector loads; NumPy does not
    rows = np.zeros((len(dirichlet) + SPARE_ROWS, BLOCK), np.float32)
    previous = 0
    for sweep, slot in enumerate(slots):
        for component, prior_count in enumerate(dirichlet):
            _draw_component(sums[previous, component], prior_count, generator, forms[slot, component])
        draw_members(blocks, errors, forms[slot], error_keys, sweep_keys[sweep], rows, sums[slot])
        previous = slot
