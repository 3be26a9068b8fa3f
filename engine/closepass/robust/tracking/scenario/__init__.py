"""What is tracked: the file, the orbits and the sensors."""
