"""Well ties in PP or PS time: the automatic search, the wavelets that follow, and the interpreter's edits.

The model is d(t) = w * r(t − τ(t)) + n: d the seismic at the well, r the logs' reflectivity, w the wavelet
and τ a shift with a gentle stretch. `shapes` estimates |W(f)| from the line, `search` finds τ and the phase,
`extraction` fits w, and `calibration` applies edits and scores the result. Whatever adds freedom must prove
itself by cross-validation, called blind here as interpreters do.

A constant marked "tuned" was chosen with the modelled line, six generated lines and three field wells (Volve,
Torosa, Penobscot) in view. None was fitted by an optimiser.
"""
