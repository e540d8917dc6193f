"""One module a benchmark. Each has `run(plan: Plan) -> Iterator[Ratio]`, and is found by name."""
