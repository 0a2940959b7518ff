"""Ip, Is and density: the joint estimate, and Lu's two steps."""
