"""Tables that do not hold one speed in each row, and the formats that are known but not read."""
