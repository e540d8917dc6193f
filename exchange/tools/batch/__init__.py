"""Many runs of one bot, each on an exchange of its own."""
