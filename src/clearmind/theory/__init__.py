"""Bounds, constructive breakers and makers, and the claims of Li and Zhu's paper."""
