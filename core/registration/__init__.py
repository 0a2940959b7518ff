"""PS time against PP time: the S velocity above the logs, and the warp that registers the two.

`automatic.solve_warp` is the method from top to bottom. A constant marked "Tuned" was chosen with the
modelled line and six generated lines in view. All of those are synthetic: none has been tried on real PS.
"""
