"""Wind climates in the formats of planning tools."""
