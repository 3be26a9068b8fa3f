"""Fitting the models on past events, and scoring them."""
