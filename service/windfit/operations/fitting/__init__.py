"""The steps that every fitting operation shares."""
