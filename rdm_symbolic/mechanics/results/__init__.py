"""What every chapter does with a result: its units, its extrema, its numerical application."""
