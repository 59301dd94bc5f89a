"""Every module here has `def targets(quick: bool) -> list[Target]`, and is found by its place."""
