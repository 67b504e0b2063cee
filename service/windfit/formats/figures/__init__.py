"""Pictures of replies, drawn with matplotlib."""
