"""While the draft is edited, the weighted Radon solver stands in for the sparse one."""

from functools import partial

from ...graph.stage import preview_of
from .draft import DRAFTS, drafted_gather

for mode, stages in DRAFTS.items():
    preview_of(stages.flat)(partial(drafted_gather, mode=mode, quick=True))
