"""The one evaluation of an event. The list, the page, the alerts and the commands all show its result."""

from closepass.assessment.evaluation import AnalysisCache, assess, evaluate
from closepass.assessment.result import ANALYSES, Assessment, Finding

__all__ = ["ANALYSES", "AnalysisCache", "Assessment", "Finding", "assess", "evaluate"]
