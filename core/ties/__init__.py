"""Well ties in PP or PS time: the automatic search, the wavelets that follow, and the interpreter's edits."""
