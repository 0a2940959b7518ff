"""The samples above and below as evidence: facies as a Markov chain down each trace.

From one sample to the next a bed ends with the probability `renewal`, and the facies is then drawn anew from
the priors. The chain's long-run proportions are thus the priors, whatever the interpreter makes them. The
forward-backward recursion gives each sample's probabilities from the whole trace.

Neighbours along the beds are not used. The inversion has already averaged along them, and averaging the
probabilities as well changed the accuracy by under 0.005 on ten synthetic lines.
"""

import numpy as np

from ..compiled import kernel
from ..data import Floats, Integers

_THINNER = 2.0
"""Beds are taken to end this many times as often as in the wells. The inversion has smoothed already, and
errors of neighbours are alike, so the wells' own rate erases thin beds and is too sure."""
_EVIDENCE = 0.7
"""The power of each sample's likelihood, since neighbours repeat one another. Less is humbler.

Both were tuned for accuracy and calibration on eight generated lines, the modelled line and the rough line.
"""


def renewal_rate(facies: Integers) -> float:
    """From labels in depth order. A renewal changes the facies with the probability 1 − Σ share²."""
    mixing = 1 - np.sum(np.square(np.bincount(facies) / len(facies)))
    changes = np.count_nonzero(np.diff(facies)) / len(facies)
    return float(min(_THINNER * changes / mixing, 1)) if changes else 1.0


@kernel()
def _forward_backward(likelihoods: Floats, priors: Floats, renewal: float) -> Floats:
    """Arrays are (trace, sample, facies). The result is not normalised."""
    traces, samples, count = likelihoods.shape
    result, message = np.empty_like(likelihoods), np.empty(count)
    for trace in range(traces):
        own, found = likelihoods[trace], result[trace]
        message[:] = priors
        for sample in range(samples):
            total = 0.0
            for facies in range(count):
                message[facies] *= own[sample, facies]
                total += message[facies]
            for facies in range(count):
                found[sample, facies] = message[facies] / total
                message[facies] = (1 - renewal) * message[facies] / total + renewal * priors[facies]
        message[:] = 1.0
        for sample in range(samples - 1, -1, -1):
            total = 0.0
            for facies in range(count):
                found[sample, facies] *= message[facies]
                message[facies] *= own[sample, facies]
                total += message[facies] * priors[facies]
            for facies in range(count):
                message[facies] = (1 - renewal) * message[facies] / total + renewal
    return result


def along_traces(log_likelihoods: Floats, priors: Floats, renewal: float) -> Floats:
    """Probabilities from (facies, ..., sample), in the same shape."""
    likelihoods = np.exp(_EVIDENCE * (log_likelihoods - log_likelihoods.max(axis=0)))
    rows = np.moveaxis(likelihoods, 0, -1)
    traces = np.ascontiguousarray(rows.reshape(-1, *rows.shape[-2:]), np.float32)
    odds = np.moveaxis(_forward_backward(traces, priors.astype(float), renewal).reshape(rows.shape), -1, 0)
    return odds / odds.sum(axis=0)
