"""Small tools that every layer uses: errors, constants, progress reports, caching and our own files."""
