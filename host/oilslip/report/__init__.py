"""Records as one self-contained HTML page. `oilslip.report.plots` has its plots alone."""

from oilslip.report.document import page

__all__ = ["page"]
