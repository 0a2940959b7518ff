"""The window, the stacks and the constant-p profiles."""
