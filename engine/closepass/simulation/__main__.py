"""The command that writes the samples again: `python -m closepass.simulation sample_data`."""

import argparse
from pathlib import Path

from closepass.simulation.samples import write_samples

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m closepass.simulation", description="Write the sample data.")
    parser.add_argument("folder", type=Path)
    write_samples(parser.parse_args().folder)
