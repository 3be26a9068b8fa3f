"""What past errors say of stated covariances: fitting, choosing and storing it."""
