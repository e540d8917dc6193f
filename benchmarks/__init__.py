"""Speed, as ratios against other people's code. Each module of `suite` is one benchmark."""
