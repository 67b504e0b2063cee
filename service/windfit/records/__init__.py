"""A wind record, and the steps that lead from the raw one to that of the site."""
