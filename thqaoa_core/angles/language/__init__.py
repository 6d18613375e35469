"""Formulas as papers print them: read into a tree, and worked out as arithmetic on arrays.

Links carry formulas, so nothing here ever runs one as a program.
"""
