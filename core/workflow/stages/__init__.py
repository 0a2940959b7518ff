"""The stages of the one graph, a module a subject, each with its settings and its result type."""
