"""From the quantities asked for to the chapters that find them, and on to boxed results."""
