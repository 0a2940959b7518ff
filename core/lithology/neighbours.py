"""The samples above and below as evidence: facies as a Markov chain down each trace.

From one sample to the next a bed ends with the probability `renewal`, and the facies is then drawn anew from
the priors. The chain's long-run proportions are thus the priors, whatever the interpreter makes them. The
forward-backward recursion gives each sample's probabilities from the whole trace.

Neighbours along the beds are not used. The inversion has already averaged along them, and averaging the
probabilities as well changed the accuracy by under 0.005 on ten synthetic lines.
"""

import numpy as np

from ..compiled import kernel, lanes
from ..compiled.lanes import rows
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
def _forward_backward(
    likelihoods: Floats, priors: Floats, renewal: float, work: Floats, result: Floats
) -> None:
    """For traces side by side: (facies, group, sample, lane). The result is not normalised."""
    (count, groups, samples, _), message = likelihoods.shape, rows(work)
    for group in range(groups):
        for facies in range(count):
            message[facies] = priors[facies]
        for sample in range(samples):
            total = lanes.filled(0)
            for facies in range(count):
                message[facies] *= rows(likelihoods, facies, group)[sample]
                total += message[facies]
            for facies in range(count):
                rows(result, facies, group)[sample] = share = message[facies] / total
                message[facies] = (1 - renewal) * share + renewal * priors[facies]
        for facies in range(count):
            message[facies] = 1
        for sample in range(samples - 1, -1, -1):
            total = lanes.filled(0)
            for facies in range(count):
                rows(result, facies, group)[sample] *= message[facies]
                message[facies] *= rows(likelihoods, facies, group)[sample]
                total += message[facies] * priors[facies]
            for facies in range(count):
                message[facies] = (1 - renewal) * message[facies] / total + renewal


def along_traces(log_likelihoods: Floats, priors: Floats, renewal: float) -> Floats:
    """Probabilities from (facies, ..., sample), in the same shape."""
    likelihoods = np.exp(_EVIDENCE * (log_likelihoods - log_likelihoods.max(axis=0)))
    traces = likelihoods.reshape(len(priors), -1, likelihoods.shape[-1])
    across = lanes.side_by_side(traces)
    odds = lanes.empty(*across.shape[:-1])
    _forward_backward(across, priors.astype(float), float(renewal), lanes.empty(len(priors)), odds)
    odds = lanes.one_by_one(odds, traces.shape[1]).reshape(likelihoods.shape)
    return odds / odds.sum(axis=0)
