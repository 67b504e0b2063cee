"""One HTML document that answers an analyst's five questions about a record."""
