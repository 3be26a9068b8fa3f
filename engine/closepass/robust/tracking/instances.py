"""An alias of `python -m closepass.simulation.scenarios FOLDER`, kept because this name is released."""

import runpy

if __name__ == "__main__":
    runpy.run_module("closepass.simulation.scenarios", run_name="__main__")
