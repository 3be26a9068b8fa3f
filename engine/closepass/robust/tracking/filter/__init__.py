"""The robust particle filter, for any estimation problem."""
