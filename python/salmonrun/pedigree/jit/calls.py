"""The chance of a call at a locus with many alleles, and the errors that it implies.

With u(a) and v(a) the chances that the alleles from the two parents are read as a,

    P(call a/b) = pair · (u(a)·v(b) + u(b)·v(a)) + lone · (u(a) + v(a))
    u(a) = (1 − mistyping) · P(the parent passes on a) + mistyping · frequency(a)

where `pair` and `lone` are the weights of `call_weights`.
"""

from salmonrun.pedigree.jit.compiler import inner_kernel
from salmonrun.pedigree.jit.lanes import Lanes
from salmonrun.pedigree.jit.state import NONE, Multiallelic


@inner_kernel
def call_weights(first: int, second: int, dropout: float) -> tuple[float, float]:
    """(pair, lone) for a half call, an apparent homozygote or a heterozygote."""
    if second == NONE:
        return 0.0, 0.5
    is_alike = 0.5 * (second == first)
    return (1 - is_alike) * (1 - dropout), is_alike * dropout


@inner_kernel
def expected_errors(
    loci: Multiallelic, locus: int, a: int, b: int, group: int,
    u_a: float, u_b: float, v_a: Lanes, v_b: Lanes,
) -> tuple[Lanes, Lanes]:  # fmt: skip
    """Dropouts and mistypings in the call a/b."""
    pair, lone = call_weights(a, b, loci.dropout[group, locus])
    as_a = loci.mistyping[locus] * loci.frequency[a]
    as_b = loci.mistyping[locus] * loci.frequency[b]
    dropped = lone * (u_a + v_a)
    mistyped = pair * (as_a * (u_b + v_b) + as_b * (u_a + v_a)) + 2 * lone * as_a
    mistyped += loci.mistyping[locus] * dropped  # The lost allele, which nobody saw.
    scale = 1 / (pair * (u_a * v_b + u_b * v_a) + dropped)
    return dropped * scale, mistyped * scale
