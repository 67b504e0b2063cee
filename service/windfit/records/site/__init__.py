"""From a mast to the site: the long term, the hub's height and the air's density."""
