"""Building blocks that the views share. None of them knows about events or analyses."""
