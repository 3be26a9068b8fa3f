"""The size table: its layouts, its units, and what refuses it."""

import pytest

from closepass import InputError
from closepass.fleet import Size, Sizes
from tests.messages.made_up import workbook


def as_workbook(text):
    def cell(text):
        return float(text) if text.replace(".", "", 1).isdigit() else text

    return workbook([[cell(each) for each in line.split(";")] for line in text.splitlines()])


@pytest.fixture(params=[str.encode, as_workbook], ids=["csv", "workbook"])
def read(request):
    return lambda text: Sizes.from_bytes("sizes", request.param(text))


@pytest.mark.parametrize(
    "text",
    [
        "ObjectID;HBR;HBRSigma;Mass;MassSigma\n7;20;2;500;50",
        "ObjectID;HBR;HBRSigma;Mass;MassSigma\n7;0.02 km;200 cm;0.5 t;50000g",
        "ObjectID;HBR;HBRSigma;Mass;MassSigma\n7;20 metres;2000mm;500 [kg];50 (kg)",
        "ObjectID;HBR;HBRSigma;Mass;MassSigma\n7;0,02 KM;2 m;500;50",
        "ObjectID;HBR_m;HBRSigma_m;Mass_kg;MassSigma_kg\n7;20;2;500;50",
        "object id;HBR (km);HBR sigma [cm];Mass, t;Mass sigma in kg\n7;0.02;200;0.5;50",
        "norad_cat_id;hbrKm;sigma_hbr_km;mass_g;mass_std\n7;0.02;0.002;500000;50 kg",
        "ObjectID;HBR;HBRSigma;Mass;MassSigma\n;km;mm;t;kg\n7;0.02;2000;0.5;50",
        "ObjectID;HBR;HBRSigma;Unit;Mass;MassSigma;Mass_unit\n7;0.02;0.002;km;0.5;0.05;t",
        "ObjectID;HBR [km];HBRSigma;Mass;MassSigma\n7;20 m;2;500;50",
        "OBJECT_ID;NORAD ID;Hard-body radius;HBRSigma;Mass;MassSigma;DryMass\n2031-001A;007;20;2;500;50;9",
    ],
    ids=range(11),
)
def test_units_in_cells_and_headers_are_converted(read, text):
    assert read(text).of("7") == pytest.approx(Size(20, 2, 500, 50))


def test_the_layout_of_tracss_is_read(read):
    sizes = read("catalog_num;HBR;ScreeningVolume;U (km);V (km);W (km)\n7;6.5;LEO 1;0.4;44;51")
    assert sizes.by_id == {"7": Size(6.5)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ObjectID;HBR\n7;20 kg", "2, HBR: 'kg' is no unit of length; give '20' in m or km"),
        ("ObjectID;HBR (m2)\n7;20", "'m2' is no unit of length"),
        ("ObjectID;HBR;Mass\n7;20;5 m", "2, Mass: 'm' is no unit of mass"),
        ("ObjectID;HBR;Mass\n7;20;5 tons", "'tons' is no unit of mass"),
        ("ObjectID;HBR;HBRSigma\n7;20;50%", "'%' is no unit of length"),
        ("ObjectID;HBR_km;HBRSigma\n7;0.02;2", "2, HBRSigma: '2' has no unit, while HBR_km has one"),
        ("ObjectID;HBR_m (km)\n7;20", "give it one unit"),
        ("ObjectID;HBR_m;HBR_km\n7;20;0.02", "twice"),
        ("ObjectID;HBR;HBR_err\n7;20;2", "2, HBR_err: '2' may be a radius, a mass or a sigma"),
        ("ObjectID;HBR;Weight\n7;20;500 kg", "name the column HBR, HBRSigma, Mass or MassSigma"),
        ("ObjectID;HBR;Mass\n7;2,5;1.500 kg", "'1.500' may have a decimal mark or thousands separators"),
        ("ObjectID;catalog_num;HBR\n7;8;20", "the row names both 7 and 8"),
        ("ObjectID;HBR\n7;200 km", "200000 is not between 0 and 100000"),
        ("Name;HBR\nALPHA;20", "needs the columns ObjectID"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(read, text, cause):
    with pytest.raises(InputError, match=r"^sizes: ") as refusal:
        read(text)
    assert cause in str(refusal.value)


def test_every_sheet_of_a_workbook_is_read():
    data = workbook([["ObjectID", "HBR"], [7, 1.5]], [["Notes"]], [["catalog_num", "HBR [cm]"], [8, 50]])
    assert Sizes.from_bytes("sizes", data).by_id == {"7": Size(1.5), "8": Size(0.5)}
