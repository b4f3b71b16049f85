"""The factor model of the funds, and the exposures, attribution and stress tests that follow from it."""
