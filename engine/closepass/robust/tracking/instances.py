"""The released name of `python -m closepass.simulation.scenarios FOLDER`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("closepass.simulation.scenarios", run_name="__main__")
