"""The likelihood of a miss distance: in the plane, and in six dimensions."""
