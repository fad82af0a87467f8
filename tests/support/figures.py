"""What every experiment and its plot must do."""

import json

from stpkit import plots


def assert_can_be_drawn_and_saved(name, data):
    assert json.loads(json.dumps(data.settings, allow_nan=False)) == data.settings
    for columns in data.tables().values():
        assert len({len(column) for column in columns.values()}) == 1
    figure = getattr(plots, name)(data)
    figure.draw_without_rendering()
    assert all(ax.get_xlabel() for ax in figure.axes if ax.get_label() != "<colorbar>")
    assert figure.axes[0].get_ylabel() or name == "tuned_controls"  # whose rows are named tasks
