"""The wind climate by direction sector."""
