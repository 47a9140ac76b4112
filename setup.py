"""Packages are found, not listed. The two folders of data are mapped into the package by pyproject.toml."""

from setuptools import find_packages, setup

setup(packages=[*find_packages(include=["rdm_symbolic*"]), "rdm_symbolic.templates", "rdm_symbolic.chapters"])
