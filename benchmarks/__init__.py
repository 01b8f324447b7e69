"""Speed, as ratios to yardsticks measured in the same run. `make bench` runs it; docs/performance.md explains it."""
