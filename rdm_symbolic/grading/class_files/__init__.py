"""Class lists and sheets of answers, as people save them."""
