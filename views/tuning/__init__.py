"""What shows the effect of a slider: its scores, its curve, and the facies beside the impedance."""
