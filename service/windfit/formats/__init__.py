"""Tables in; exports and figures out."""
