from markupsafe import Markup

from closepass_dashboard.markup import page_text


def test_a_pc_is_kept_on_one_line_and_nothing_else_changes():
    shown = page_text("<b> 4.8e-07", Markup('<i title="Pc 1e-4">1e-4</i>'))
    assert shown == (
        '&lt;b&gt; <span class="number">4.8e-07</span><i title="Pc 1e-4"><span class="number">1e-4</span></i>'
    )
