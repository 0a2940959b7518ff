"""The scores that say whether a move made the result better, and each slider's curve of them."""
