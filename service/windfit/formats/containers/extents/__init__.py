"""Measures what a workbook would take to open, before the parser opens it.

The parser holds each sheet as a full rectangle, and copies a shared text into each cell that uses
it. When it cannot have the memory it aborts the process, so a small file must be measured first.
"""
