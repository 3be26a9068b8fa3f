"""The style and the Pc axis that all plots share. The plots themselves are in each view's folder."""
