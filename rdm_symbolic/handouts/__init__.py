"""Several problems, and the theory between them, as one document: a sheet, its key, a formulary, a book."""
