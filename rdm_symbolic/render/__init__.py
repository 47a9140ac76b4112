"""A Derivation as LaTeX, PDF, HTML, Markdown or text. Nothing here knows any mechanics."""
