"""Timings of stpkit and its book. `make bench` and `make bench-book` run them."""
