"""The Nasdaq Options Market. Rules are cited by chapter and section of its 2019 rulebook."""
