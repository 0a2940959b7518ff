"""The panels of the Stacks workspace."""
