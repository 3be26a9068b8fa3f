import gzip

from closepass.realism import Evidence
from tests.messages.made_up import RESIDUALS, kvn, message, zipped


def test_residuals_are_found_inside_archives(tmp_path):
    files = {
        "a.csv.gz": gzip.compress(RESIDUALS.encode()),
        "b.zip": zipped({"fits/b.csv": RESIDUALS}),
        "c.zip": zipped({"c.csv": RESIDUALS.replace("cn_n", "other"), "one.cdm": kvn(message())}),
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    named = [tmp_path / name for name in files]
    for evidence in (
        Evidence.from_paths(named),
        Evidence.from_paths([tmp_path]),
        Evidence.from_uploads(files.items()),
    ):
        assert [len(table) for table in evidence.residuals] == [2, 2]
        assert len(evidence.events) == 1
        assert [each.reason for each in evidence.rejected] == ["the residual table has no column cn_n"]
