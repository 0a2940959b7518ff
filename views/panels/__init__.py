"""The dockable panels, apart from the section, and what they have in common."""
