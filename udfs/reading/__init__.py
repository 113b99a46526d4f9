"""A planner's cells as the models take them. ``table/`` is the one reader, and ``tables/`` its schemas."""
