"""Runs, measures and reports the jobs that bench/workloads describes."""
