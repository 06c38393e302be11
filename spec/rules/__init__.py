"""Each rule as a plain function of a snapshot, to be read beside the paper."""
