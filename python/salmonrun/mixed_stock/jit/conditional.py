"""Gibbs sweeps over the origins of a mixture's fish, with the likelihoods held fixed."""

import numpy as np
from numpy.typing import NDArray

from salmonrun.runtime.linking import entry, part


@part(forceinline=True, fastmath=True)
def dot(left: NDArray[np.float32], right: NDArray[np.float32]) -> np.float32:
    total = np.float32(0)
    for index in range(len(left)):
        total += left[index] * right[index]
    return total


@entry(nogil=True)
def sweep_conditional(
    likelihoods: NDArray[np.float32],
    likeliest_first: NDArray[np.int32],
    prior: NDArray[np.float64],
    origins: NDArray[np.int32],
    uniforms: NDArray[np.float64],
) -> NDArray[np.int32]:
    """Redraw every fish's collection once for each row of `uniforms`, and return each sweep's.

    With the proportions integrated out, a fish comes from collection c with a probability in
    proportion to likelihood_c · (the other fish now in c + prior_c). No collection is pruned:
    the search for the drawn one only starts where it usually ends.
    """
    members = np.zeros(len(prior))
    for origin in origins:
        members[origin] += 1
    weights = (members + prior).astype(np.float32)
    history = np.empty(uniforms.shape, dtype=np.int32)
    for sweep in range(len(uniforms)):
        for fish in range(len(origins)):
            origin = origins[fish]
            members[origin] -= 1
            weights[origin] = members[origin] + prior[origin]
            remaining = uniforms[sweep, fish] * dot(likelihoods[fish], weights)
            for rank in range(likeliest_first.shape[1]):
                collection = likeliest_first[fish, rank]
                remaining -= likelihoods[fish, collection] * weights[collection]
                if remaining < 0:
                    origin = collection
                    break
            members[origin] += 1
            weights[origin] = members[origin] + prior[origin]
            origins[fish] = history[sweep, fish] = origin
    return history
