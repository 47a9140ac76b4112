"""An expression as typeset boxes, and the boxes in each markup."""
