"""From the quantities asked for to the methods that find them."""
