"""Runs that go a block at a time: on this machine or on a cluster, and on from where they stopped."""
