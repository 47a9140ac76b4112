"""A scene with its labels placed, in TikZ or SVG."""
