"""Readers of CAD files."""
