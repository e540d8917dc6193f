"""The sequencer, and scripts and faults on a live market. No socket or wall clock."""
