"""What `closepass serve` puts around the page: addresses, the login, the desk and the health route."""
