"""What is known of each part's demand. Nothing here knows of prices to optimize or kits to choose."""
