"""The worst point of a section, by Tresca's or von Mises's criterion."""
