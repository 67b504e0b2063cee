"""One module a family, or a group of families that share their formulas."""
